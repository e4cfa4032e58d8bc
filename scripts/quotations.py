"""Turn some of a treebank's statements into reported speech: "It rained," Lee said.

News is full of this construction, and the open treebanks have it about twenty times.
"""

import argparse
import random
from collections.abc import Iterator

from spacy_srparse.formats import read_treebank, write_treebank
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.trees.tree import Tree

QUOTED = "(`` {open}) {statement} (, ,) ('' {close})"
FRAMES = (
    f"(S {QUOTED} {{speaker}} (VP {{verb}} {{occasion}}) (. .))",
    f"(S {QUOTED} {{speaker}} (VP {{verb}}) (. .))",
    f"(S {QUOTED} {{speaker}} (VP (VBD told) (NP (NNS reporters)) {{occasion}}) (. .))",
    f"(SINV {QUOTED} (VP {{verb}}) {{name}} (. .))",
    "(S {statement} (, ,) {speaker} (VP {verb} {occasion}) (. .))",
)
VERBS = (*["(VBD said)"] * 6, "(VBZ says)", "(VBD added)", "(VBD wrote)", "(VBD explained)", "(VBD warned)")
OCCASIONS = (
    "",
    "(NP (NNP Tuesday))",
    "(NP (JJ last) (NN week))",
    "(PP (IN on) (NP (NNP Friday)))",
    "(PP (IN in) (NP (DT a) (NN statement)))",
    "(PP (IN at) (NP (DT a) (NN news) (NN conference)))",
)
COMMON_SPEAKERS = ("(NP (PRP he))", "(NP (PRP she))", "(NP (NNS officials))", "(NP (DT a) (NN spokesman))")


def is_statement(clause: Tree) -> bool:
    labels, leaves = [child.label for child in clause.children], clause.leaves()
    is_plain = not any(leaf.label in ("``", "''", "UH") for leaf in leaves)
    return (
        clause.label == "S"
        and "NP" in labels
        and labels[-2:] == ["VP", "."]
        and is_plain
        and len(leaves) < 25
    )


def is_name(subject: Tree) -> bool:
    """Proper nouns, with or without an apposition after them."""
    core = (
        subject.children[0]
        if [child.label for child in subject.children[:3]] == ["NP", ",", "NP"]
        else subject
    )
    return subject.label == "NP" and all(child.label == "NNP" for child in core.children)


def reported(trees: list[Tree], count: int) -> Iterator[str]:
    chance = random.Random(0)
    statements = [tree.children[0] for tree in trees if is_statement(tree.children[0])]
    subjects = (node.children[0] for tree in trees for node in tree.subtrees() if node.label == "S")
    # An apposition's closing comma would stand before the full stop.
    names = sorted({ptb.to_string(each).replace(" (, ,))", ")") for each in subjects if is_name(each)})
    for clause in chance.sample(statements, min(count, len(statements))):
        opening, closing = chance.choice(['""', '""', "“”"])
        yield chance.choice(FRAMES).format(
            open=opening,
            close=closing,
            statement=f"(S {' '.join(map(ptb.to_string, clause.children[:-1]))})",
            speaker=chance.choice(
                [name for name in names if "(, ,)" not in name] if chance.random() < 0.6 else COMMON_SPEAKERS
            ),
            name=chance.choice(names),
            verb=chance.choice(VERBS),
            occasion=chance.choice(OCCASIONS),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output")
    parser.add_argument("sources", nargs="+", help="cleaned training trees")
    parser.add_argument("--count", type=int, default=400)
    arguments = parser.parse_args()
    trees = [tree for source in arguments.sources for tree in read_treebank(source)]
    write_treebank(ptb.read(reported(trees, arguments.count), "the frames"), arguments.output)


if __name__ == "__main__":
    main()
