"""A small encoder whose word vectors start from a transformer's, so that words it never trains on mean something."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from spacy_srparse.formats.decoding import read_lines
from spacy_srparse.scorers.neural.hub import load_hub_encoder
from spacy_srparse.scorers.neural.layers import Floats, draw_weights
from spacy_srparse.scorers.neural.parameters import Parameters
from spacy_srparse.scorers.neural.small_encoder import EMBEDDING_SCALE, TABLE, SmallEncoder, SmallSizes
from spacy_srparse.scorers.neural.word_rows import WordRows

_PROJECTION = "priors.weights"
_PRIOR_WIDTH, _PRIOR_SPREAD = 256, 0.2
_MIN_COUNT = 4  # Uses in the training sentences count double.


class PrimedEncoder(SmallEncoder):
    """It learns a projection of the transformer's vectors, which `finished` adds into the table."""

    def __init__(
        self, sizes: SmallSizes, training_words: Iterable[str], text: Path, transformer: str
    ) -> None:
        counts = Counter(training_words)
        counts += counts
        for path in sorted(text.rglob("*.txt")):
            counts.update(re.findall(r"[^\W\d_]+", "\n".join(read_lines(path))))
        rows = WordRows.from_counts(counts, _MIN_COUNT)
        self._priors = _priors([word for word, _ in counts.most_common()], rows, transformer)
        weights = draw_weights({**sizes.shapes(rows.size), _PROJECTION: (_PRIOR_WIDTH, sizes.embed_width)})
        weights[TABLE][: len(self._priors)] = 0
        super().__init__(sizes, rows, Parameters(weights))

    def finished(self) -> SmallEncoder:
        weights = {name: self.parameters.get_param(name).copy() for name in self.sizes.shapes(self.rows.size)}
        weights[TABLE][: len(self._priors)] += (
            self._priors @ self.parameters.get_param(_PROJECTION) / EMBEDDING_SCALE
        )
        return SmallEncoder(self.sizes, self.rows, Parameters(weights))

    def _begin_embedding(self, rows: NDArray[np.int32]) -> tuple[Floats, Callable[[Floats], None]]:
        embedded, backprop_table = super()._begin_embedding(rows)
        priors = self._priors[rows[:, 0]]

        def backprop(gradient: Floats) -> None:
            backprop_table(gradient)
            self.parameters.inc_grad(_PROJECTION, priors.T @ gradient)

        return embedded + priors @ self.parameters.get_param(_PROJECTION), backprop


def _priors(words: list[str], rows: WordRows, transformer: str) -> Floats:
    """For each word's row, the principal components of the pieces of its commonest spelling. Row 0 has none."""
    own_rows, firsts = np.unique(rows.of_texts(words)[:, 0], return_index=True)
    base = load_hub_encoder(transformer, 1)
    table = base.model.get_input_embeddings().weight.numpy()
    pieces = base.tokenizer([f" {words[index]}" for index in firsts], add_special_tokens=False)["input_ids"]
    vectors = np.stack([table[[*each, *each[-1:]] or [0]].mean(axis=0) for each in pieces])
    vectors -= vectors.mean(axis=0)
    components = vectors @ np.linalg.eigh(vectors.T @ vectors)[1][:, -_PRIOR_WIDTH:]
    priors = np.zeros((1 + own_rows.max(), _PRIOR_WIDTH), np.float32)
    priors[own_rows] = components * (_PRIOR_SPREAD / components.std())
    priors[0] = 0
    return priors
