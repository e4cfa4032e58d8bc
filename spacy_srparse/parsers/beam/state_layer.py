"""The layer that scores a state's moves, which a parser's own network and a head on a shared encoder both end in."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...errors import SrparseError
from ...kernels.neural.learner import count_keys
from ...kernels.neural.state_scorer import N_PHASE_ROWS, SLOT_LIMIT, NeuralScorer
from ...kernels.search.sentences import Sentences
from ...scorers.neural.layers import Floats, Weights, draw_weights
from ...scorers.templates import Templates
from .model import BeamModel

STATE_PARAMETERS = ("state.rows", "state.outputs", "state.bias")
_MIN_KEY_COUNT = 5


def check_slots(templates: Templates) -> None:
    if not 0 < len(templates.slots) <= SLOT_LIMIT:
        raise SrparseError(
            f"A neural scorer's templates must read 1 to {SLOT_LIMIT} words' vectors, such as s0.vector."
        )


def common_keys(
    model: BeamModel, sentences: Sentences, oracles: Sequence[NDArray[np.int32]]
) -> NDArray[np.uint32]:
    """Those of the features that occur often enough along the gold derivations to get a row."""
    counts = count_keys(model.grammar.system, model.templates.features, sentences, list(oracles))
    return np.array(sorted(key for key, count in counts.items() if count >= _MIN_KEY_COUNT), np.uint32)


def count_rows_and_outputs(model: BeamModel, keys: NDArray[np.uint32]) -> tuple[int, int]:
    n_columns = model.grammar.system.n_columns
    return N_PHASE_ROWS + len(model.templates.slots) + len(keys), sum(n_columns) + len(n_columns)


def first_weights(model: BeamModel, shapes: dict[str, tuple[int, ...]]) -> dict[str, Floats]:
    """At first every state is worth the same, and the beam goes by probabilities."""
    weights = draw_weights(shapes)
    weights["state.outputs"][np.cumsum([0, *(1 + n for n in model.grammar.system.n_columns)])[:-1]] = 0
    return weights


def state_scorer(model: BeamModel, keys: NDArray[np.uint32], weights: Weights, table: Floats) -> NeuralScorer:
    templates, state = model.templates, map(weights.get_param, STATE_PARAMETERS)
    return NeuralScorer(
        templates.features, templates.slots, model.grammar.system.n_columns, keys, table, *state
    )
