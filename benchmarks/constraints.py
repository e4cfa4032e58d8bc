"""A treebank's own brackets as constraints: how many come out, and what the rest of the tree is like."""

import argparse

from common import print_table, read_trees, words_of

from spacy.tokens import Span

import spacy_srparse
from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.evaluation.brackets import score_trees
from spacy_srparse.trees.tree import Tree


def spans(tree: Tree, with_labels: bool) -> list[tuple[int, int, str]]:
    phrases = (node for node in tree.subtrees() if node.children and node.parent)
    return list(
        dict.fromkeys((each.index, each.leaves()[-1].index + 1, each.label * with_labels) for each in phrases)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank")
    parser.add_argument("--models", nargs="+", default=["en", "en_accurate"])
    arguments = parser.parse_args()
    gold, rows = read_trees(arguments.treebank), []
    for model in arguments.models:
        nlp = spacy_srparse.load(model, config={"constraints": "gold"})
        for with_labels in (True, False):
            wanted = [spans(tree, with_labels) for tree in gold]
            docs = [sentence_doc(nlp.vocab, words_of(tree)) for tree in gold]
            for doc, own in zip(docs, wanted, strict=True):
                doc.spans["gold"] = [Span(doc, *each) for each in own]
            trees = [doc._.trees[0] for doc in nlp.pipe(docs)]
            n_found = sum(
                len({*own} & {*spans(tree, with_labels)}) for own, tree in zip(wanted, trees, strict=True)
            )
            f1 = score_trees(gold, trees)["f1"]
            rows.append(
                (
                    model,
                    "yes" if with_labels else "no",
                    f"{sum(map(len, wanted)):,}",
                    f"{n_found:,}",
                    f"{f1:.2f}",
                )
            )
    print_table(("Model", "With labels", "Constraints", "In the output", "F1"), rows)


if __name__ == "__main__":
    main()
