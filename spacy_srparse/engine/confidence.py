"""How sure a parser is of each phrase: the share of a k-best list's weight that has it."""

import math
from collections import defaultdict
from collections.abc import Sequence

from .analysis import Analysis, distinct, phrase_sets

BEAM_WIDTH = 16
N_DERIVATIONS = 64


def with_confidences(
    analyses: Sequence[Analysis], rivals: Sequence[Analysis], temperature: float
) -> list[Analysis]:
    """The trees that the list leaves out count as one more, as good as its last, which has none of the phrases."""
    voters = distinct([*analyses, *rivals])
    scores = [voter.score or 0.0 for voter in voters]
    highest = max(scores)
    weights = [math.exp((score - highest) / temperature) for score in scores]
    total = sum(weights) + (min(weights) if len(rivals) >= BEAM_WIDTH else 0)
    votes: dict[tuple[int, str], float] = defaultdict(float)
    for voter, weight in zip(voters, weights, strict=True):
        for phrase in set(phrase_sets(voter)):
            votes[phrase] += weight
    return [
        analysis._replace(confidences=[round(votes[phrase] / total, 4) for phrase in phrase_sets(analysis)])
        for analysis in analyses
    ]
