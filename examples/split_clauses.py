"""Split each sentence of a text into its clauses, and print them one a line."""

import argparse
import sys
from itertools import groupby, pairwise

import spacy_srparse
from spacy_srparse import Constituent

# A clause has a verb with tense, or is a command. It takes in the word that introduces it, such as "because".
CLAUSE = "@S|SINV|SQ [<+(@VP) MD|VBD|VBP|VBZ | < (@VP <<# VB) !>> @VP|SBAR|NP|PP]"
WHOLE_CLAUSE = f"@SBAR|SBARQ < ({CLAUSE}) | {CLAUSE} !> @SBAR|SBARQ"
CLOSING_TAGS = {",", ":", ".", "''", "-RRB-"}


def split(tree: Constituent) -> list[str]:
    """Each word is in one clause. A clause that another interrupts has "…" in that place."""
    leaves, tokens = tree.leaves(), tree.tokens
    # Matches come from the top down, so a word is left with the smallest clause around it.
    owners = {
        leaf: clause for clause, match in enumerate(tree.search(WHOLE_CLAUSE)) for leaf in match.node.leaves()
    }
    # Punctuation goes with the word before it, and a conjunction between clauses with the word after it.
    clause = max(owners.values(), default=0)
    for leaf in reversed(leaves):
        clause = owners.setdefault(leaf, clause)
    for before, leaf in pairwise(leaves):
        if leaf.label in CLOSING_TAGS:
            owners[leaf] = owners[before]
    parts: dict[int, list[str]] = {}
    for clause, run in groupby(zip(leaves, tokens, strict=True), key=lambda pair: owners[pair[0]]):
        places = [token.i for _, token in run]
        text = tokens[0].doc[places[0] : places[-1] + 1].text
        parts.setdefault(clause, []).append(" ".join(text.split()))
    return [" … ".join(each) for each in parts.values()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", nargs="?", help="default: standard input")
    text = parser.parse_args().text
    for tree in spacy_srparse.load("en")(sys.stdin.read() if text is None else text)._.trees:
        print(*split(tree), sep="\n", end="\n\n")


if __name__ == "__main__":
    main()
