"""Model-labelled trees from a trained parser, for others to learn from.

EWT's sentences are parsed under their gold tags, and each gets the tree that best fits its gold dependencies.
MASC's text has no such help, and only its more certain trees are kept.
"""

from __future__ import annotations

import argparse
import re
import statistics
from collections.abc import Iterator
from pathlib import Path

import corpora
import spacy
from prepare_english import held_out_filter, write
from spacy.language import Language
from spacy.tokens import Doc

from spacy_srparse.components.sentence_docs import item_doc
from spacy_srparse.progress import progress
from spacy_srparse.trees.dependency import DependencySentence
from spacy_srparse.trees.tree import Tree

# Arcs that Penn trees leave flat, or draw otherwise.
_UNTOLD = re.compile(r"punct|cc|compound|flat|fixed|amod|nummod|det|goeswith|nmod:desc|list")
_ARC_WORTH = 2.5  # In the model's score, which is near a log-probability.
_MIN_CONFIDENCE = 0.6
_MAX_WORDS = 70


def agreement(tree: Tree, gold: DependencySentence) -> int:
    """The gold arcs that a tree implies, if each phrase is headed by its word that is nearest the gold root."""
    heads = gold.checked_heads()

    def depth(word: int) -> int:
        return 0 if heads[word] < 0 else 1 + depth(heads[word])

    depths, top_word, count = list(map(depth, range(len(heads)))), {}, 0
    for node in tree.postorder():
        words = [top_word[child] for child in node.children] or [node.index]
        top_word[node] = head = min(words, key=depths.__getitem__)
        count += sum(heads[word] == head and not _UNTOLD.match(gold.labels[word]) for word in words)
    return count


def ewt_trees(nlp: Language, assets: Path) -> Iterator[Tree]:
    parser = nlp.get_pipe("sr_constituency")
    vars(parser).update(beam_width=12, n_best=16, max_tags=1, confidence=False)
    sentences = list(corpora.ewt_sentences(assets, "train"))
    docs = parser.pipe(item_doc(nlp.vocab, each, with_tags=True) for each in sentences)
    for doc, gold in zip(docs, sentences, strict=True):
        yield max(doc[:]._.nbest_trees, key=lambda tree: tree.score + _ARC_WORTH * agreement(tree, gold))


def masc_trees(nlp: Language, assets: Path) -> Iterator[Tree]:
    vars(nlp.get_pipe("sr_constituency")).update(beam_width=4, n_best=1, max_tags=3, confidence=True)
    seen = set()
    for doc in nlp.pipe((Doc(nlp.vocab, words) for words in corpora.masc_text(assets)), batch_size=128):
        for tree in doc._.trees:
            words = tuple(corpora.words(tree))
            is_prose = 3 <= len(words) <= _MAX_WORDS and sum(map(str.isalpha, words)) > 0.6 * len(words)
            certainty = statistics.fmean(node.confidence for node in tree.subtrees() if node.children)
            if is_prose and certainty >= _MIN_CONFIDENCE and words not in seen:
                seen.add(words)
                yield tree


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("teacher", type=Path, help="a trained pipeline")
    parser.add_argument("text", choices=("ewt", "masc"))
    parser.add_argument("assets", type=Path)
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    trees = {"ewt": ewt_trees, "masc": masc_trees}[arguments.text](spacy.load(arguments.teacher), arguments.assets)
    write(progress("Teaching", "trees", filter(held_out_filter(arguments.assets), trees)), arguments.output)


if __name__ == "__main__":
    main()
