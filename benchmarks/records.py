"""The time that Docs, records and strings take around a model, for which a treebank's own trees stand in.

python benchmarks/records.py corpus/general/test.mrg
"""

import gc
import sys
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from common import print_table, read_trees, words_of

import spacy
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_srparse import phrases, smallest_phrase
from spacy_srparse.doc import records
from spacy_srparse.doc.batch import DocBatch
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.doc.phrases.benepar import register_benepar_extensions
from spacy_srparse.doc.phrases.spans import head_leaf
from spacy_srparse.doc.token_heads import set_heads
from spacy_srparse.trees.analysis import Analysis, flatten
from spacy_srparse.trees.heads import collins
from spacy_srparse.trees.tree import Tree

Sentence = tuple[list[str], Analysis, Analysis]  # The words, the phrases and the dependencies.
VOCAB = spacy.blank("en").vocab
ROUNDS = 5
CALLS: dict[str, Callable[[Any], Any]] = {
    "sent._.parse_string": lambda sent: sent._.parse_string,
    "sent._.search": lambda sent: sent._.search("NP < PP"),
    "phrases(sent)": phrases,
    "smallest_phrase": lambda sent: smallest_phrase(sent[0]),
    "sent.noun_chunks": lambda sent: list(sent.noun_chunks),
}


def as_sentence(tree: Tree) -> Sentence:
    collins().mark(tree)
    analysis = flatten(tree)._replace(score=0.0, functions=[])
    heads, labels = [-1] * len(analysis.tags), ["root"] * len(analysis.tags)
    for node in tree.subtrees():
        if node.parent and node is not node.parent.head_child:
            word = head_leaf(node).index
            heads[word], labels[word] = head_leaf(node.parent).index, "obj" if node.label == "NP" else "dep"
    return words_of(tree), analysis, Analysis(0.0, analysis.tags, labels, heads, [])


def as_doc(sentences: list[Sentence]) -> Doc:
    starts = [number == 0 for words, _, _ in sentences for number in range(len(words))]
    return Doc(VOCAB, [word for words, _, _ in sentences for word in words], sent_starts=starts)


def write(store: records.RecordStore, batch: DocBatch, analyses: list[Analysis]) -> None:
    for sentence, analysis in zip(batch.sentences(), analyses, strict=True):
        store.write(sentence, [analysis])


def seconds(work: Callable[..., Any], *arguments: Any) -> float:
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def one_round(sentences: list[Sentence], doc_size: int, batch_size: int) -> dict[str, float]:
    """On new Docs, whose words have not been read before."""
    groups = list(minibatch(sentences, doc_size * batch_size))
    docs = [[as_doc(each) for each in minibatch(group, doc_size)] for group in groups]
    trees, arcs = ([[each[column] for each in group] for group in groups] for column in (1, 2))
    everything, batches = [doc for group in docs for doc in group], []
    records._TEXTS.clear()
    gc.collect()
    steps: dict[str, Any] = {
        "Reading the Docs": (batches.append(DocBatch(group)) for group in docs),
        "Writing the records": map(write, [records.CONSTITUENCY] * len(docs), batches, trees),
        "`sent._.parse_string`": (sent._.parse_string for doc in everything for sent in doc.sents),
        "Lines for the command": (PARSERS["constituency"].brackets(doc, None, "ptb") for doc in everything),
        "Writing a second parser's records": map(write, [records.DEPENDENCY] * len(docs), batches, arcs),
        "Setting `token.head`": map(set_heads, batches, arcs),
        "`doc._.dep_trees`": (doc._.dep_trees for doc in everything),
        "Sentences for CoNLL-U": (list(PARSERS["dependency"].items(doc, None)) for doc in everything),
    }
    return {name: seconds(list, step) for name, step in steps.items()}


def print_costs(sentences: list[Sentence]) -> None:
    n_words = sum(len(words) for words, _, _ in sentences)
    shapes = {"A sentence a Doc": (1, 256), "The same, unbatched": (1, 1), "100 sentences a Doc": (100, 256)}
    columns = [[one_round(sentences, *shape) for _ in range(ROUNDS)] for shape in shapes.values()]
    print_table(
        ["µs a word", *shapes],
        (
            [name, *(f"{1e6 * min(each[name] for each in rounds) / n_words:.2f}" for rounds in columns)]
            for name in columns[0][0]
        ),
    )


def print_growth(sentences: list[Sentence]) -> None:
    rows: list[list[str]] = [[f"`{name}`"] for name in CALLS]
    for own in (sentences[:200], sentences[:200] * 10):
        doc = as_doc(own)
        batch, arcs = DocBatch([doc]), [each[2] for each in own]
        write(records.CONSTITUENCY, batch, [each[1] for each in own])
        write(records.DEPENDENCY, batch, arcs)
        set_heads(batch, arcs)
        for row, call in zip(rows, CALLS.values(), strict=True):
            row.append(f"{seconds(deque, map(call, doc.sents), 0):.3f}")
    print_table(["Seconds for all sentences of one Doc", "200 sentences", "2,000 sentences"], rows)


if __name__ == "__main__":
    register_benepar_extensions()
    treebank = list(map(as_sentence, read_trees(sys.argv[1], 1000)))
    print_costs(treebank)
    print()
    print_growth(treebank)
