"""The precision of a parser's phrases in each tenth of their confidences."""

import argparse

from common import print_table, read_trees, words_of

import numpy as np

import spacy_srparse
from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.evaluation.brackets import brackets
from spacy_srparse.trees.punctuation import PUNCTUATION_TAGS
from spacy_srparse.trees.tree import Tree


def judged(model: str, gold: list[Tree]) -> np.ndarray:
    """For each phrase that the scorer counts, its confidence and whether it is right, from the least sure."""
    nlp, found = spacy_srparse.load(model, config={"confidence": True}), []
    docs = nlp.pipe(sentence_doc(nlp.vocab, words_of(tree)) for tree in gold)
    for tree, doc in zip(gold, docs, strict=True):
        bits = {leaf.index: 1 << leaf.index for leaf in tree.leaves() if leaf.label not in PUNCTUATION_TAGS}
        right = brackets(tree, {leaf: bits[leaf.index] for leaf in tree.leaves() if leaf.index in bits})
        for node in doc._.trees[0].subtrees():
            if (
                node.children
                and node.parent
                and (mask := sum(bits.get(leaf.index, 0) for leaf in node.leaves()))
            ):
                bracket = ("ADVP" if node.label == "PRT" else node.label, mask)
                found.append((node.confidence, right[bracket] > 0))
                right[bracket] -= 1
    return np.array(sorted(found, key=lambda each: each[0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank")
    parser.add_argument("--models", nargs="+", default=["en", "en_accurate"])
    arguments = parser.parse_args()
    gold, header, columns = read_trees(arguments.treebank), ["Tenth"], [range(1, 11)]
    for model in arguments.models:
        tenths = np.array_split(judged(model, gold), 10)
        header += [f"`{model}`: confidence", "Precision"]
        columns.append([f"{each[0, 0]:.3f} to {each[-1, 0]:.3f}" for each in tenths])
        columns.append([f"{100 * each[:, 1].mean():.1f}" for each in tenths])
    print_table(header, zip(*columns, strict=True))


if __name__ == "__main__":
    main()
