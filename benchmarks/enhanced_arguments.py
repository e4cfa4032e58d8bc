"""Score an HPSG model on verbs' nominal arguments, against a treebank's enhanced Universal Dependencies.

The model reads the treebank's words and finds its own tags. Subjects and agents are ARG1. Objects and passive
subjects are ARG2 or ARG3, which are not told apart, since the two schemes number double objects differently.
Any word of a name stands for the name. Indirect objects count neither way.

The treebank gives no understood subject to a verb that modifies something, as in "a law repealed in May" or "left
to buy milk", and it makes "owls" the subject of "there are owls". One row counts the parser's analyses of these as
wrong, and the other leaves them out.
"""

import argparse
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from common import print_table

from spacy_srparse.evaluation.relations import score_relations
from spacy_srparse.formats import read_treebank
from spacy_srparse.jobs.job import Job
from spacy_srparse.trees.dependency import DependencySentence

Argument = tuple[int, str, int]  # The verb, the role, and the argument.

NOMINAL = ("NOUN", "PROPN", "PRON", "NUM")
ROLES = {"ARG1": "subject", "ARG2": "object", "ARG3": "object"}
MODIFIERS = ("amod", "acl", "advcl", "compound", "case")
DEPS = 8  # The column of the enhanced dependencies.


def role_of(label: str, is_passive: bool) -> str | None:
    kind, *subtypes = label.split(":")
    if kind == "obj" or (kind == "nsubj" and ("pass" in subtypes or is_passive)):
        return "object"
    return "subject" if (kind == "nsubj" and "outer" not in subtypes) or label == "obl:agent" else None


def scored(sentence: DependencySentence, arguments: Iterable[Argument]) -> set[Argument]:
    """Those of verbs, that are nominal, with each name as its head word."""

    def name(word: int) -> int:
        while (head := sentence.heads[word]) is not None and head >= 0:
            is_compound = (
                sentence.labels[word] == "compound" and sentence.pos[word] == sentence.pos[head] == "PROPN"
            )
            if not (is_compound or sentence.labels[word].startswith(("flat", "nmod:desc"))):
                break
            word = head
        return word

    return {
        (verb, role, name(word))
        for verb, role, word in arguments
        if sentence.pos[verb] == "VERB" and sentence.pos[word] in NOMINAL
    }


def enhanced_arcs(sentence: DependencySentence) -> list[tuple[int, str, int]]:
    rows = [line.split("\t") for line in sentence.lines if line.partition("\t")[0].isdecimal()]
    arcs = [(word, *arc.partition(":")[::2]) for word, row in enumerate(rows) for arc in row[DEPS].split("|")]
    return [(int(head) - 1, label, word) for word, head, label in arcs if head.isdecimal()]


def compared(
    sentence: DependencySentence, relations: Iterable[Sequence[Any]], scores_all: bool
) -> tuple[set[Argument], set[Argument]]:
    """The treebank's arguments, and the parser's."""
    arcs = enhanced_arcs(sentence)
    roles = [
        (verb, role_of(label, "Voice=Pass" in sentence.features[verb]), word) for verb, label, word in arcs
    ]
    gold = scored(sentence, ((verb, role, word) for verb, role, word in roles if role))
    indirect = scored(sentence, ((verb, "object", word) for verb, label, word in arcs if label == "iobj"))
    own = [
        (verb, ROLES[role], word)
        for kind, verb, role, word in relations
        if kind[:4] == "verb" and role in ROLES
    ]
    found = scored(sentence, own) - (indirect - gold)
    if not scores_all:
        existential = {verb for verb, label, word in arcs if label == "expl" and sentence.tags[word] == "EX"}
        gold, found = ({each for each in own if each[0] not in existential} for own in (gold, found))
        modifiers = {word for _, label, word in arcs if label.partition(":")[0] in MODIFIERS}
        modifiers -= {verb for verb, label, _ in arcs if label.startswith(("nsubj", "csubj", "expl"))}
        # A passive participle's understood subject is its object.
        found -= {
            (verb, role, word)
            for verb, role, word in found - gold
            if verb in modifiers and (role == "subject" or sentence.tags[verb] == "VBN")
        }
    return gold, found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="such as en_ewt-ud-test.conllu")
    parser.add_argument("--model", default="en")
    parser.add_argument("--errors", action="store_true", help="count the errors by the verb's own relation")
    arguments = parser.parse_args()
    sentences = list(read_treebank(arguments.treebank))
    parses = [parse.relations for (parse,) in Job(arguments.model, "hpsg").sentences(sentences)]
    rows = []
    for name, is_scored in (("All", True), ("Without modifiers' subjects and `there`", False)):
        pairs = [compared(*each, is_scored) for each in zip(sentences, parses, strict=True)]
        scores = [f"{score:.1f}" for score in score_relations(pairs).values()]
        rows.append((name, f"{sum(len(gold) for gold, _ in pairs):,}", *scores))
    print_table(["Scored", "Arguments", "Precision", "Recall", "F1"], rows)
    if arguments.errors:
        errors = Counter(
            ("missing" if (verb, role, word) in gold else "extra", role, sentence.labels[verb])
            for sentence, (gold, found) in zip(sentences, pairs, strict=True)
            for verb, role, word in gold ^ found
        )
        print()
        print_table(
            ["Error", "Role", "The verb is", "Times"], [(*key, n) for key, n in errors.most_common(20)]
        )


if __name__ == "__main__":
    main()
