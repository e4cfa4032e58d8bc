"""How sure a parser is of each phrase: the share of its rival trees that have it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...trees.analysis import Analysis, distinct, phrase_sets

DERIVATIONS_A_STATE = 3  # The k-best list's length, for each state of the beam.
THINNING = 0.45  # The share of the templates that a second opinion does without.
_OPINIONS_WEIGHT = 0.6  # That of all second opinions together.
_DOUBT = 0.002  # A list holds less of a long sentence's trees, so its agreement says less.


class Voting(NamedTuple):
    """Chosen on dev for each kind of scorer."""

    beam_width: int
    temperature: float  # The difference in score that makes one tree weigh e times as much as another.
    n_opinions: int = 0  # A perceptron's beam soon forgets the rivals of early phrases. These keep them.


def score_odds(analyses: Sequence[Analysis], temperature: float) -> list[float]:
    """How much each tree weighs, if the one with the highest score weighs 1."""
    scores = [analysis.score or 0.0 for analysis in analyses]
    highest = max(scores)
    return [math.exp((score - highest) / temperature) for score in scores]


def phrase_votes(voters: Iterable[tuple[float, Analysis]]) -> dict[tuple[int, str], float]:
    """For each phrase, as `phrase_sets` gives it, the summed weight of the trees that have it."""
    votes: dict[tuple[int, str], float] = defaultdict(float)
    for weight, voter in voters:
        for phrase in set(phrase_sets(voter)):
            votes[phrase] += weight
    return votes


def with_confidences(
    analyses: Sequence[Analysis], rivals: Sequence[Analysis], opinions: Sequence[Analysis], temperature: float
) -> list[Analysis]:
    """`rivals` are a k-best list, which votes by its scores. `opinions` have a vote each."""
    listed = distinct([*analyses, *rivals])
    share = _OPINIONS_WEIGHT * bool(opinions)
    odds = score_odds(listed, temperature)
    unit = (1 - share) / sum(odds) / (1 + _DOUBT * math.log(1 + len(listed[0].tags)))
    weights = [unit * each for each in odds] + [share / len(opinions) for _ in opinions]
    votes = phrase_votes(zip(weights, [*listed, *opinions], strict=True))
    return [
        analysis._replace(confidences=[votes[phrase] for phrase in phrase_sets(analysis)])
        for analysis in analyses
    ]
