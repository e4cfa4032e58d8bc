"""Score a bundled parser behind en_core_web_sm's tagger instead of our own, on a treebank's tokens."""

import argparse
from pathlib import Path

from common import load_baseline

from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.doc.sentence_docs import item_doc
from spacy_srparse.formats import read_treebank


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parser", choices=["constituency", "discontinuous", "dependency"])
    parser.add_argument("treebank", type=Path)
    arguments = parser.parse_args()
    descriptor, nlp = PARSERS[arguments.parser], load_baseline()
    nlp.remove_pipe("parser")
    nlp.add_pipe(descriptor.factory)
    gold = list(descriptor.prepared(read_treebank(arguments.treebank)))
    docs = nlp.pipe(item_doc(nlp.vocab, item, with_tags=False) for item in gold)
    print(descriptor.score(gold, (item for doc in docs for item in descriptor.items(doc, None))))


if __name__ == "__main__":
    main()
