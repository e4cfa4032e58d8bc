"""The neural scorer's place in spaCy: its architecture, and an encoder that reads the Docs."""

import sys
from collections.abc import Callable, Sequence
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from thinc.api import Model, set_dropout_rate, warmup_linear

from ..doc.batch import DocBatch
from ..errors import SrparseError
from ..scorers.neural.layers import Floats
from ..scorers.neural.network import Sizes, make_network
from .tensors import listeners, with_tensors

Encoder = Model[list[Doc], list[Any]]


@registry.architectures("spacy_srparse.NeuralScorer.v1")
def build_neural_scorer(
    encoder: Optional[Model] = None,  # noqa: UP045
    embed_width: int = Sizes.embed_width,
    lstm_width: int = Sizes.lstm_width,
    lstm_depth: int = Sizes.lstm_depth,
    hidden_width: int = Sizes.hidden_width,
    tok2vec: Optional[Model] = None,  # noqa: UP045
) -> Model:
    """`tok2vec` is another name for `encoder`: the only one under which spaCy can replace a transformer's listener."""
    if encoder is not None and tok2vec is not None:
        raise SrparseError(
            "`encoder` and `tok2vec` are two names for one setting of NeuralScorer.v1. Give only one."
        )
    encoder = tok2vec if encoder is None else encoder
    return make_network(Sizes(embed_width, lstm_width, lstm_depth, hidden_width), encoder)


@registry.schedules("spacy_srparse.WarmupLinear.v1")
def build_schedule(initial_rate: float, warmup_steps: int, total_steps: int | str) -> Any:
    """thinc's `warmup_linear`, whose `total_steps` may be a variable such as `${training.max_steps}`.

    `nlp.initialize` and `nlp.resume_training` leave variables unresolved. No end is known there, so the rate stays up.
    """
    if isinstance(total_steps, str):
        total_steps = sys.maxsize if total_steps.startswith("${") else int(total_steps)
    return warmup_linear(initial_rate, warmup_steps, total_steps)


def initialize_encoder(encoder: Encoder, docs: list[Doc]) -> int:
    """Returns its width."""
    for listener in listeners(encoder):
        if not listener.layer.has_dim("nO"):  # A transformer tells its listeners their width.
            raise SrparseError(
                f"The parser listens to a {listener.upstream} component, and none runs before it."
            )
    encoder.initialize(X=docs)
    return encoder.maybe_get_dim("nO") or _join(encoder, encoder.predict(docs)).shape[1]


def encode(nlp: Language, name: str, encoder: Encoder, batch: DocBatch) -> Floats:
    """A vector for each of the batch's words."""
    docs = with_tensors(nlp, name, [doc for doc in batch.docs if len(doc)], encoder)
    return _join(encoder, encoder.predict(docs))[batch.is_word]


def begin_update(
    encoder: Encoder, examples: Sequence[Example], tokens: NDArray[np.intp], dropout: float
) -> tuple[Floats, Callable[[Floats], object]]:
    """The vectors of some gold tokens, which are numbered through all the examples, and the way back."""
    docs = [example.predicted for example in examples]
    starts = np.cumsum([0, *map(len, docs)])
    rows = np.concatenate(
        [start + _predicted_tokens(each) for start, each in zip(starts, examples, strict=False)]
    )
    set_dropout_rate(encoder, dropout)
    outputs, backprop = _training_pass(encoder, docs)
    vectors, width = _join(encoder, outputs), encoder.maybe_get_dim("nO")
    if len(vectors) and width not in (None, vectors.shape[1]):
        raise SrparseError(
            f"The parser's encoder is set to width {width}, but gets vectors of {vectors.shape[1]}."
        )

    def pass_back(d_tokens: Floats) -> object:
        d_vectors: Any = np.zeros_like(vectors)
        np.add.at(d_vectors, rows[tokens], d_tokens)
        parts: list[Any] = np.split(d_vectors, starts[1:-1])
        return backprop(list(map(encoder.ops.asarray, parts)))

    return vectors[rows[tokens]], pass_back


def _training_pass(encoder: Encoder, docs: list[Doc]) -> tuple[list[Any], Callable[[list[Any]], object]]:
    """A listener whose encoder is frozen reads the Docs, as it does when parsing."""
    unfed = [listener for listener in listeners(encoder) if not listener.is_fed]
    for listener in unfed:
        if not all(map(listener.can_read, docs)):
            raise SrparseError(
                f"The parser listens to a {listener.upstream} component, which gave it no vectors to learn from. If "
                "that component is frozen, list it in [training] annotating_components too."
            )
    if all(listener.trains_unfed for listener in unfed):
        return encoder.begin_update(docs)
    return encoder.predict(docs), lambda gradients: None


def _predicted_tokens(example: Example) -> NDArray[np.intp]:
    """For each gold token, the first predicted one that overlaps it."""
    if np.array_equal(example.predicted.to_array("ORTH"), example.reference.to_array("ORTH")):
        return np.arange(len(example.reference))
    aligned = example.alignment.y2x
    return np.array([next(iter(aligned[i]), 0) for i in range(len(example.reference))], np.intp)


def _join(encoder: Encoder, outputs: Sequence[Any]) -> Floats:
    # For an empty Doc, spacy-transformers gives an array of another width.
    arrays = [encoder.ops.to_numpy(each) for each in outputs if len(each)] or [np.zeros((0, 0))]
    return np.concatenate(arrays, dtype=np.float32)
