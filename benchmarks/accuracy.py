"""The bundled models' scores with their own tags, on a treebank's tokens. Its format chooses the parser."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from common import load_baseline, print_table

from spacy.language import Language

import spacy_srparse
from spacy_srparse.doc.descriptors import ParserDescriptor, parser_for
from spacy_srparse.doc.sentence_docs import item_doc
from spacy_srparse.formats import read_treebank
from spacy_srparse.models import NAMES
from spacy_srparse.pipelines import bundled_pipeline
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.tree import Tree

SHOWN = ("f1", "disc_f1", "function_f1", "function_f1_SBJ", "tag_accuracy", "uas", "las")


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


def pipeline(model: str, descriptor: ParserDescriptor, is_behind_spacy: bool) -> Language:
    config = {"function_tags": True} if descriptor.name in ("constituency", "discontinuous") else {}
    if not is_behind_spacy:
        return bundled_pipeline(model, descriptor.factory, config)
    nlp = load_baseline()
    nlp.remove_pipe("parser")
    nlp.add_pipe(descriptor.factory, config={"pretrained": model, **config})
    return nlp


def scored(nlp: Language, descriptor: ParserDescriptor, gold: list[Any]) -> str:
    docs = nlp.pipe(item_doc(nlp.vocab, item, with_tags=False) for item in gold)
    found = descriptor.score(
        gold, descriptor.prepared(item for doc in docs for item in descriptor.items(doc, None))
    )
    return ", ".join(f"{name} {found[name]:.2f}" for name in SHOWN if name in found)


def checked(nlp: Language, path: Path) -> str:
    """Each line has a text, its top phrase's label, and "LABEL: words" for a phrase that it must have."""
    lines = [line.split("\t") for line in path.read_text("utf-8").splitlines() if line and line[0] != "#"]
    n_right = 0
    for text, top, phrase in lines:
        doc, (label, _, words) = nlp(text), phrase.partition(": ")
        has_phrase = words in (span.text for span in spacy_srparse.phrases(doc, label))
        n_right += has_phrase and [tree.children[0].label for tree in doc._.trees] == [top]
    return f"{n_right} of {len(lines)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "treebanks", nargs="+", type=Path, help="or a .tsv file of sentences and their phrases"
    )
    parser.add_argument("--kinds", action="store_true", help=", ".join(KINDS))
    parser.add_argument("--models", nargs="+", default=NAMES)
    parser.add_argument("--behind-spacy", action="store_true", help="behind en_core_web_sm's tagger")
    arguments = parser.parse_args()
    rows = []
    for path in arguments.treebanks:
        if path.suffix == ".tsv":
            rows += [(path, model, checked(spacy_srparse.load(model), path)) for model in arguments.models]
            continue
        descriptor, items = parser_for(read_treebank(path))
        parts = {path: list(descriptor.prepared(items))}
        for name, choose in KINDS.items() if arguments.kinds else ():
            parts[name] = list(filter(None, map(choose, parts[path])))
        for model in arguments.models:
            nlp = pipeline(model, descriptor, arguments.behind_spacy)
            rows += [
                (f"{name} ({len(gold)})", model, scored(nlp, descriptor, gold))
                for name, gold in parts.items()
            ]
    print_table(("Sentences", "Model", "Scores"), rows)


if __name__ == "__main__":
    main()
