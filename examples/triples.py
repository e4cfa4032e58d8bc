"""Find the subject, verb and object of each statement in a column of a table."""

import argparse

import pandas as pd
from spacy.language import Language

import spacy_srparse
from spacy_srparse import Constituent

# The subject is the last noun phrase before the verb phrase, and the object the first after the verb.
# `<+(@VP)` goes down past auxiliaries, and into each of several verb phrases that "and" joins.
TRIPLE = """
    @S < (@NP=subject !$++ (@NP $++ @VP)
          $++ (@VP <+(@VP) (/^VB/=verb $++ (@NP=object !$-- @NP) ?$++ @PRT=particle
                            ?>+(@VP) (@VP|S < (@RB|ADVP=negation <<: /^(not|n['’]t|never)$/i)))))
"""
COLUMNS = ["subject", "verb", "object", "negated"]


def triples_of(tree: Constituent) -> list[tuple[str, str, str, bool]]:
    found = []
    for match in tree.search(TRIPLE):
        named = match.named
        verb = " ".join(named[name].text for name in ("verb", "particle") if name in named)
        found.append((named["subject"].text, verb, named["object"].text, "negation" in named))
    return list(dict.fromkeys(found))


def triples(texts: pd.Series, nlp: Language) -> pd.DataFrame:
    """A row for each triple, under the index of its text, so that `table.join` puts them side by side."""
    texts = texts.dropna().astype(str)
    found = [
        (place, triple)
        for place, doc in enumerate(nlp.pipe(texts))
        for tree in doc._.trees
        for triple in triples_of(tree)
    ]
    index = texts.index[[place for place, _ in found]]
    return pd.DataFrame([triple for _, triple in found], index=index, columns=COLUMNS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", help="a CSV file")
    parser.add_argument("column", help="the name of the column that holds the text")
    arguments = parser.parse_args()
    table = pd.read_csv(arguments.table)
    if arguments.column not in table:
        parser.error(f"the columns are {', '.join(table.columns)}")
    print(triples(table[arguments.column], spacy_srparse.load("en")).to_string())


if __name__ == "__main__":
    main()
