"""How sure a parser is of each phrase: the share of a k-best list's weight that has it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from .analysis import Analysis, distinct, phrase_sets

DERIVATIONS_A_STATE = 3  # The list's length, for each state of the beam.


class Voting(NamedTuple):
    """Chosen on dev for each kind of scorer."""

    beam_width: int
    temperature: float  # The difference in score that makes one tree weigh e times as much as another.


def with_confidences(
    analyses: Sequence[Analysis], rivals: Sequence[Analysis], voting: Voting
) -> list[Analysis]:
    """The trees that a long list leaves out count as one more, as good as its last, which has none of the phrases."""
    voters = distinct([*analyses, *rivals])
    scores = [voter.score or 0.0 for voter in voters]
    highest = max(scores)
    weights = [math.exp((score - highest) / voting.temperature) for score in scores]
    total = sum(weights) + (min(weights) if len(rivals) >= voting.beam_width else 0)
    votes: dict[tuple[int, str], float] = defaultdict(float)
    for voter, weight in zip(voters, weights, strict=True):
        for phrase in set(phrase_sets(voter)):
            votes[phrase] += weight
    return [
        analysis._replace(confidences=[min(1.0, votes[phrase] / total) for phrase in phrase_sets(analysis)])
        for analysis in analyses
    ]
