"""The bundled constituency parsers' F1 with their own tags: on whole treebanks, and on kinds of sentence."""

import argparse
from collections.abc import Callable

from common import print_table, read_trees, words_of

import spacy_srparse
from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.evaluation.brackets import score_trees
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.tree import Tree


def in_lower_case(tree: Tree) -> Tree | None:
    copy = clean(tree)
    for leaf in copy.leaves():
        leaf.word = leaf.word.lower()
    return copy


def if_question(tree: Tree) -> Tree | None:
    return tree if any(node.label in ("SQ", "SBARQ") for node in tree.subtrees()) else None


def if_imperative(tree: Tree) -> Tree | None:
    phrases = [each for each in tree.children[0].children if each.label in ("NP", "VP")]
    return tree if phrases and any(each.label == "VB" for each in phrases[0].children) else None


def if_unpunctuated(tree: Tree) -> Tree | None:
    return tree if tree.leaves()[-1].word.isalnum() else None


KINDS: dict[str, Callable[[Tree], Tree | None]] = {
    "put in lower case": in_lower_case,
    "questions": if_question,
    "imperatives": if_imperative,
    "headings, and others with no final mark": if_unpunctuated,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="+")
    parser.add_argument("--kinds", action="store_true", help=", ".join(KINDS))
    parser.add_argument("--models", nargs="+", default=["en", "en_accurate"])
    arguments = parser.parse_args()
    pipelines, rows = [spacy_srparse.load(name) for name in arguments.models], []
    for path in arguments.treebanks:
        trees = read_trees(path)
        kinds = {
            name: list(filter(None, map(choose, trees))) for name, choose in KINDS.items() if arguments.kinds
        }
        for name, gold in {path: trees, **kinds}.items():
            cells = []
            for nlp in pipelines:
                docs = nlp.pipe(sentence_doc(nlp.vocab, words_of(tree)) for tree in gold)
                found = score_trees(gold, (doc._.trees[0] for doc in docs))
                cells.append(f"{found['f1']:.2f} ({found['tag_accuracy']:.1f})")
            rows.append((name, len(gold), *cells))
    print_table(("F1 (tags right)", "Sentences", *arguments.models), rows)


if __name__ == "__main__":
    main()
