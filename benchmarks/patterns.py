"""Tree search against NLTK's tgrep: the same nodes, and the time. Reading the trees is counted for neither."""

import argparse
import sys
import time

from common import print_table, read_trees

from nltk import ParentedTree, tgrep

from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.patterns.syntax import compile_pattern

PATTERNS = (
    "NP",
    "NP < PP",
    "VP << VBN",
    "PP > VP",
    "NML >> PP",
    "NP !< DT",
    "NP <, DT <- NNS",
    "NP <2 JJ",
    "S <: VP",
    "VP <<, TO",
    "NP $ VP",
    "ADVP $. VP",
    "PP $,, NP",
    "SBAR . VP",
    "WHNP .. PP",
    "VBN , VBD",
    "/^VB/ < /ing$/",
    "ADJP|ADVP > VP",
    "VP [< MD | < TO] < (VP !< NP)",
    "S < (NP $.. (VP < (PP < (IN < by))))",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank")
    trees = read_trees(parser.parse_args().treebank)
    theirs = [ParentedTree.fromstring(ptb.to_string(tree)) for tree in trees]
    twins = {
        node: id(twin)
        for tree, other in zip(trees, theirs, strict=True)
        for node, twin in zip(tree.subtrees(), other.subtrees(), strict=True)
    }
    rows, totals = [], [0.0, 0.0]
    for pattern in PATTERNS:
        start, compiled = time.process_time(), compile_pattern(pattern)
        found = [each.node for tree in trees for each in compiled.search(tree)]
        middle = time.process_time()
        expected = [node for nodes in tgrep.tgrep_nodes(pattern, theirs) for node in nodes]
        times = (middle - start, time.process_time() - middle)
        totals = [total + each for total, each in zip(totals, times, strict=True)]
        # tgrep gives a word as a string, and we as its leaf.
        is_same = len(found) == len(expected) and all(
            node.word == other if isinstance(other, str) else twins[node] == id(other)
            for node, other in zip(found, expected, strict=True)
        )
        rows.append(
            (f"`{pattern}`", len(found), "yes" if is_same else "NO", *(f"{each:.2f}" for each in times))
        )
    print_table(
        ("Pattern", "Nodes", "The same", "Seconds", "tgrep's"), [*rows, ("All", "", "", *map(round, totals))]
    )
    sys.exit(any(row[2] == "NO" for row in rows))


if __name__ == "__main__":
    main()
