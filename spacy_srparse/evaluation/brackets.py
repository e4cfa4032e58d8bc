"""Labelled bracket scores, by the conventions of EVALB with Collins's parameters.

The root is no bracket, words whose gold tag is punctuation are left out, and PRT counts as ADVP.
Unlike EVALB, this sets no limit on length and skips no sentence, and a bracket is a set of characters,
so that the predicted words and sentences need not be the gold ones.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import accumulate
from operator import add
from typing import NamedTuple, TypeVar

from ..errors import SrparseError
from ..trees.cleaning import FORMATS_WITH_EDGE_LABELS
from ..trees.labels import parse_label
from ..trees.punctuation import PUNCTUATION_TAGS
from ..trees.tree import Tree
from .alignment import Passage, Segmentation, Sentence, passages, percent
from .functions import FunctionCounts

_EQUIVALENT_LABELS = {"PRT": "ADVP"}

Name = TypeVar("Name", bound=Hashable)
_Bracket = tuple[
    tuple[str, int], int
]  # A label and a first piece of text, then a mask of the pieces from there on.


class Counts(NamedTuple):
    """What the scores are computed from, for one sentence or a sum of them. `words` omits punctuation."""

    matched: int = 0
    gold: int = 0
    predicted: int = 0
    exact_matches: int = 0
    words: int = 0
    right_tags: int = 0
    sentences: int = 0
    gapped_matched: int = 0
    gapped_gold: int = 0
    gapped_predicted: int = 0

    def __add__(self, other: Counts) -> Counts:  # type: ignore[override]
        return Counts(*map(add, self, other))

    def scores(self) -> dict[str, float]:
        """Percentages, 0 where there is nothing to count, and the number of sentences."""
        gapped = {
            "disc_precision": percent(self.gapped_matched, self.gapped_predicted),
            "disc_recall": percent(self.gapped_matched, self.gapped_gold),
            "disc_f1": percent(2 * self.gapped_matched, self.gapped_gold + self.gapped_predicted),
        }
        return {
            "precision": percent(self.matched, self.predicted),
            "recall": percent(self.matched, self.gold),
            "f1": percent(2 * self.matched, self.gold + self.predicted),
            **(gapped if self.gapped_gold or self.gapped_predicted else {}),
            "exact_match": percent(self.exact_matches, self.sentences),
            "tag_accuracy": percent(self.right_tags, self.words),
            "sentences": self.sentences,
        }


def score_trees(gold: Iterable[Tree], predicted: Iterable[Tree]) -> dict[str, float]:
    """Scores over all brackets of the same text. The trees have no empty elements, and a failed parse no words.

    Function tags, in `info["functions"]` or in the labels, are scored apart if both sides have some.
    """
    total, functions, segmentation, n_failed = Counts(), FunctionCounts(), Segmentation(), 0
    for passage in passages(map(_sentence, gold), map(_sentence, predicted)):
        total += _compare(passage, functions)
        if passage.predicted_spans:
            segmentation.add(passage)
        else:
            n_failed += 1
    failures = {"failed_parses": n_failed} if n_failed else {}
    return {**total.scores(), **failures, **segmentation.scores(), **functions.scores()}


def bracket_counts(gold: Tree, predicted: Tree) -> Counts:
    """Compare two cleaned trees over the same number of words."""
    right, found = _sentence(gold), _sentence(predicted)
    if len(right.words) != len(found.words):
        raise SrparseError(
            f"The gold tree has {len(right.words)} words and the predicted tree has {len(found.words)}"
        )
    return _compare(Passage([right], [Sentence(found.item, right.words, found.source)]), FunctionCounts())


def brackets(tree: Tree, word_masks: dict[Tree, int]) -> Counter[tuple[str, int]]:
    """Each phrase's label and its set of words, as a bit mask, so that a phrase may have gaps."""
    return Counter(
        (_EQUIVALENT_LABELS.get(node.label, node.label), mask) for node, mask in _phrases(tree, word_masks)
    )


def compare_brackets(gold: Counter[tuple[Name, int]], predicted: Counter[tuple[Name, int]]) -> Counts:
    return Counts(
        matched=(gold & predicted).total(),
        gold=gold.total(),
        predicted=predicted.total(),
        exact_matches=int(gold == predicted),
        sentences=1,
        gapped_matched=_count_gapped(gold & predicted),
        gapped_gold=_count_gapped(gold),
        gapped_predicted=_count_gapped(predicted),
    )


def _count_gapped(found: Counter[tuple[Name, int]]) -> int:
    # Adding its lowest bit to a mask clears the first run of ones. Any that are left lie past a gap.
    return sum(count for (_, mask), count in found.items() if (mask + (mask & -mask)) & mask)


class _Parse(NamedTuple):
    tree: Tree
    leaves: list[Tree]


def _sentence(tree: Tree) -> Sentence[_Parse]:
    leaves = tree.leaves()
    words = [leaf.word or "" for leaf in leaves]
    return Sentence(_Parse(tree, leaves), words, (tree.info or {}).get("source", ""))


def _compare(passage: Passage[_Parse], functions: FunctionCounts) -> Counts:
    gold_tags, predicted_tags = (
        [leaf.label for parse in side for leaf in parse.leaves] for side in (passage.gold, passage.predicted)
    )
    is_scored = [tag not in PUNCTUATION_TAGS for tag in gold_tags]
    kept = (is_kept for is_kept, span in zip(is_scored, passage.gold_spans, strict=True) for _ in span)
    bits = list(accumulate(kept, initial=0))  # How many pieces that count come before each.
    has_edges = [_has_edge_labels(side[0].tree) for side in (passage.gold, passage.predicted)]
    gold, predicted = (
        _labelled_phrases(side, [range(bits[span.start], bits[span.stop]) for span in spans], all(has_edges))
        for side, spans in ((passage.gold, passage.gold_spans), (passage.predicted, passage.predicted_spans))
    )
    for bracket in gold.keys() & predicted.keys():
        # Of a chain such as (NP-SBJ (NP ...)), the outermost phrases are paired.
        for pair in zip(reversed(gold[bracket]), reversed(predicted[bracket]), strict=False):
            right, found = (_functions(node, has_edges[0]) for node in pair)
            if right or found:
                functions.add(right, found)
    counts = compare_brackets(
        *(Counter({bracket: len(nodes) for bracket, nodes in side.items()}) for side in (gold, predicted))
    )
    return counts._replace(
        exact_matches=int(counts.exact_matches and passage.is_one_sentence and bool(predicted_tags)),
        words=sum(is_scored),
        right_tags=sum(
            is_scored[right] and gold_tags[right] == predicted_tags[found]
            for found, right in passage.gold_of.items()
        ),
        sentences=len(passage.gold),
    )


def _labelled_phrases(
    parses: list[_Parse], spans: list[range], keeps_hyphens: bool
) -> dict[_Bracket, list[Tree]]:
    """The phrases of each bracket, innermost first. `spans` has the bits of each word."""
    found = defaultdict(list)
    position = 0
    for tree, leaves in parses:
        own = spans[position : position + len(leaves)]
        position += len(leaves)
        start = (
            own[0].start if own else 0
        )  # Masks start anew in each tree, or a long passage's would be huge.
        masks = {
            leaf: (1 << len(span)) - 1 << span.start - start for leaf, span in zip(leaves, own, strict=True)
        }
        for node, mask in _phrases(tree, masks):
            label = node.label if keeps_hyphens else parse_label(node.label).category
            first = (mask & -mask).bit_length() - 1
            found[(_EQUIVALENT_LABELS.get(label, label), start + first), mask >> first].append(node)
    return found


def _phrases(tree: Tree, word_masks: dict[Tree, int]) -> Iterator[tuple[Tree, int]]:
    """Those below the root that have a word which counts."""
    masks = dict(word_masks)
    for node in tree.postorder():
        if node.word is None and node is not tree:
            mask = 0
            for child in node.children:
                mask |= masks.pop(child, 0)
            if mask:
                masks[node] = mask
                yield node, mask


def _has_edge_labels(tree: Tree) -> bool:
    """If so, a hyphen is part of a label, as in R-SIMPX and V-MOD."""
    return (tree.info or {}).get("format") in FORMATS_WITH_EDGE_LABELS


def _functions(node: Tree, is_edge_label: bool) -> Iterable[str]:
    if stated := (node.info or {}).get("functions"):
        return [stated] if is_edge_label else stated.split("-")
    return () if is_edge_label else parse_label(node.label).functions
