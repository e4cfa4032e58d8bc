"""The parsers' scores of spaCy's Examples, whose predicted tokens and sentences may differ from the gold ones."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry

from ..doc.corrections import SPACY_ROOT
from ..doc.hpsg_parse import HPSG
from ..doc.records import CONSTITUENCY, DEPENDENCY, DISCONTINUOUS, RecordStore, StoredParse
from ..doc.token_heads import dependency_parses
from ..evaluation.attachment import Arc, AttachmentCounts, aligned_arcs
from ..evaluation.brackets import Counts, brackets, compare_brackets
from ..evaluation.relations import score_relations
from ..trees.analysis import unflatten
from ..trees.punctuation import PUNCTUATION_LABELS, PUNCTUATION_TAGS
from ..trees.tree import Tree

Scores = dict[str, float | None]
ExampleScorer = Callable[..., Scores]


def score_constituency(examples: Iterable[Example], **settings: Any) -> Scores:
    names = {"bracket_f": "f1", "bracket_p": "precision", "bracket_r": "recall"}
    return _bracket_scores(CONSTITUENCY, list(examples), names)


def score_discontinuous(examples: Iterable[Example], **settings: Any) -> Scores:
    names = {"disco_f": "f1", "disco_p": "precision", "disco_r": "recall", "disco_gap_f": "disc_f1"}
    return _bracket_scores(DISCONTINUOUS, list(examples), names)


def score_dependency(examples: Iterable[Example], **settings: Any) -> Scores:
    counts = AttachmentCounts()
    for example in examples:
        if gold := _arcs(dependency_parses(example.reference, "TAG")):
            predicted = _arcs(DEPENDENCY.read_all(example.predicted))
            gold_of = {token: own[0] for token, own in enumerate(_gold_tokens(example)) if len(own) == 1}
            counts.add(aligned_arcs(gold, predicted, gold_of))
    return {f"dep_{name}": counts.scores()[name] / 100 if counts.words else None for name in ("uas", "las")}


def score_hpsg(examples: Iterable[Example], **settings: Any) -> Scores:
    scored = _with_gold(HPSG, list(examples))
    scores = score_relations([(_relations(each.reference), _relations(each.predicted)) for each in scored])
    return {f"relation_{letter}": scores[f"l{letter}"] / 100 if scored else None for letter in "prf"}


@registry.scorers("spacy_srparse.constituency_scorer.v1")
def make_constituency_scorer() -> ExampleScorer:
    return score_constituency


@registry.scorers("spacy_srparse.discontinuous_scorer.v1")
def make_discontinuous_scorer() -> ExampleScorer:
    return score_discontinuous


@registry.scorers("spacy_srparse.dependency_scorer.v1")
def make_dependency_scorer() -> ExampleScorer:
    return score_dependency


@registry.scorers("spacy_srparse.hpsg_scorer.v1")
def make_hpsg_scorer() -> ExampleScorer:
    return score_hpsg


def _with_gold(store: RecordStore, examples: list[Example]) -> list[Example]:
    scored = [each for each in examples if store.has_any(each.reference)]
    if examples and not scored:
        warnings.warn(
            f"{store.factory} gets no score: no reference Doc has a gold tree. spaCy's own corpus reader loses the "
            "trees under --gold-preproc. `srparse parse` and `srparse evaluate` score a pipeline on a treebank.",
            stacklevel=3,
        )
    return scored


def _gold_tokens(example: Example) -> list[Sequence[int]]:
    """For each predicted token, the gold ones that it overlaps."""
    if example.predicted.to_array("ORTH").tolist() == example.reference.to_array("ORTH").tolist():
        return [[token] for token in range(len(example.predicted))]
    aligned = example.alignment.x2y
    return [aligned[token].tolist() for token in range(len(example.predicted))]


def _bracket_scores(store: RecordStore, examples: list[Example], names: dict[str, str]) -> Scores:
    total = sum((_count_brackets(store, each) for each in _with_gold(store, examples)), Counts())
    scores = total.scores()
    return {name: scores.get(own, 0) / 100 if total.sentences else None for name, own in names.items()}


def _count_brackets(store: RecordStore, example: Example) -> Counts:
    """A bracket is a set of gold words."""
    gold = store.read_all(example.reference)
    scored = [
        position
        for parse in gold
        for position, tag in zip(parse.positions, parse.analyses[0].tags, strict=True)
        if tag not in PUNCTUATION_TAGS
    ]
    gold_masks = [0] * len(example.reference)
    for bit, position in enumerate(scored):
        gold_masks[position] = 1 << bit
    masks = [sum(gold_masks[each] for each in own) for own in _gold_tokens(example)]
    return compare_brackets(_brackets(gold, gold_masks), _brackets(store.read_all(example.predicted), masks))


def _brackets(parses: list[StoredParse], masks: list[int]) -> Counter[tuple[str, int]]:
    found: Counter[tuple[str, int]] = Counter()
    for parse in parses:
        nodes = unflatten(parse.analyses[0], [""] * len(parse.positions), Tree)
        found.update(brackets(nodes[-1], {nodes[i]: masks[each] for i, each in enumerate(parse.positions)}))
    return found


def _arcs(parses: list[StoredParse]) -> dict[int, Arc]:
    """Each word's head and label, by position in the Doc. Roots have one label, as spaCy's is not the treebanks'."""
    return {
        position: (parse.positions[parent], label)
        if parent >= 0
        else (-1, label if label in PUNCTUATION_LABELS else SPACY_ROOT)
        for parse in parses
        for position, parent, label in zip(
            parse.positions, parse.analyses[0].parents, parse.analyses[0].labels, strict=True
        )
    }


def _relations(doc: Doc) -> list[tuple[str, int, str, int]]:
    """A word is the number of letters before it."""
    offsets = [0]
    for token in doc:
        offsets.append(offsets[-1] + len("".join(token.text.split())))
    return [
        (kind, offsets[parse.positions[predicate]], role, offsets[parse.positions[argument]])
        for parse in HPSG.read_all(doc)
        for kind, predicate, role, argument in parse.analyses[0].relations
    ]
