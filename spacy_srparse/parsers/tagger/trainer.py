"""Training the tagger. A whole corpus takes seconds, so it can be done once a fold too."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import SrparseError
from ...kernels.linear.maxent import MaxentTagger
from ...kernels.linear.weights import Weights
from ...kernels.search.sentences import Sentences
from ...progress import progress
from ...scorers.batch import Lattice, Words
from ...scorers.linear.rows import Rows, Table, compact
from ...scorers.threads import run_all
from .model import TaggerModel

_MIN_FIXED_COUNT, _MIN_FIXED_SHARE = 50, 0.997


@dataclass(frozen=True)
class TaggerSettings:
    """docs/training-settings.md says what each is for."""

    epochs: int = 6
    learn_rate: float = 0.15
    dropout: float = 0.3
    max_features: int = 300_000

    def __post_init__(self) -> None:
        if (
            self.epochs < 1
            or self.max_features < 1
            or not (0 < self.learn_rate <= 100 and 0 <= self.dropout < 1)
        ):
            raise SrparseError("epochs, max_features and learn_rate must be positive, and dropout in [0, 1).")


class TaggerTrainer:
    def __init__(self, model: TaggerModel, settings: TaggerSettings) -> None:
        """Start from the model's weights."""
        self.model = model
        self.settings = settings
        rows = model.table.rows()
        rows = rows._replace(values=rows.values / np.float32(1 - settings.dropout))
        self._weights = Weights.from_rows(len(model.tags), *rows)
        self._is_published = True
        self._corpus = Sentences([0], np.empty((0, len(model.templates.attributes))))
        self._texts: list[bytes] = []  # Of the corpus's sentences.

    def fit(self, words: Words, tags: Sequence[str]) -> None:
        """Learn a corpus, and keep it for jackknifing."""
        self._corpus, self._texts = self._encode(words, tags), _texts(words)
        self.model.fixed = self._unambiguous(words, tags)
        with progress("Training the tagger", "epochs", total=self.settings.epochs) as bar:
            self._run_epochs(self._weights, np.arange(len(self._texts)), bar.update)
        self._is_published = False

    def update(self, words: Words, tags: Sequence[str]) -> float:
        """One pass over the sentences outside the corpus that have only known tags. Returns the loss."""
        fitted, known = set(self._texts), set(self.model.tags)
        spans = enumerate(zip(_texts(words), words.slices(), strict=True))
        order = [
            index for index, (text, span) in spans if text not in fitted and known.issuperset(tags[span])
        ]
        if not order:
            return 0.0
        self._is_published = False
        shown = self._pairs(words, tags)
        fixed = self.model.fixed
        is_doubted = np.isin(fixed[:, 0], shown[~np.isin(shown, _joined(fixed[:, 0], fixed[:, 1]))] >> 32)
        self.model.fixed = fixed[~is_doubted]
        return self._learn(self._weights, self._encode(words, tags), np.array(order), len(self._weights))

    def export_weights(self) -> None:
        if not self._is_published:
            self.model.table, self._is_published = self._finish(self._weights), True

    def jackknife(self, words: Words, n_folds: int, width: int, n_threads: int) -> Lattice:
        """Tag each sentence of `words` with weights that never saw it, nor a copy of it.

        A fold is a run of neighbouring sentences, so that a document's own rare words stay unknown.
        """
        texts, lengths = _texts(words), np.diff(words.bounds)
        distinct = dict.fromkeys(texts)
        fold_of = {text: index * n_folds // len(distinct) for index, text in enumerate(distinct)}
        corpus_folds = np.array([fold_of.get(text, -1) for text in self._texts])
        sentence_folds = np.array([fold_of[text] for text in texts])
        word_folds = np.repeat(sentence_folds, lengths)
        attributes = self.model.attributes(words)
        shape = (len(words.ids), min(width, len(self.model.tags)))
        tags, scores = np.empty(shape, np.int32), np.empty(shape, np.float32)

        def tag_fold(fold: int) -> None:
            weights = Weights(len(self.model.tags))
            self._run_epochs(weights, np.flatnonzero(corpus_folds != fold), lambda: None)
            held_out = Sentences(
                np.cumsum([0, *lengths[sentence_folds == fold]]), attributes[word_folds == fold]
            )
            tagger = MaxentTagger(self.model.templates.features[0], self._finish(weights).weights)
            tags[word_folds == fold], scores[word_folds == fold] = tagger.predict(held_out, width)
            bar.update()

        folds = sorted(set(fold_of.values()))
        with progress("Jackknifing the tagger", "folds", total=len(folds)) as bar:
            run_all(tag_fold, folds, n_threads)
        return Lattice(tags, scores, self.model.tags)

    def _pairs(self, words: Words, tags: Sequence[str]) -> NDArray[np.uint64]:
        """Each word's form and tag."""
        return _joined(self.model.attributes(words)[:, -1], self._tag_ids(tags))

    def _unambiguous(self, words: Words, tags: Sequence[str]) -> NDArray[np.uint32]:
        pairs, counts = np.unique(self._pairs(words, tags), return_counts=True)
        form_of_pair = np.unique(pairs >> 32, return_inverse=True)[1]
        totals = np.bincount(form_of_pair, counts)[form_of_pair]
        chosen = pairs[(counts >= _MIN_FIXED_COUNT) & (counts >= _MIN_FIXED_SHARE * totals)]
        return np.column_stack([chosen >> 32, chosen & 0xFFFF]).astype(np.uint32)

    def _tag_ids(self, tags: Sequence[str]) -> NDArray[np.int32]:
        ids = {tag: index for index, tag in enumerate(self.model.tags)}
        return np.array([ids.get(tag, 0) for tag in tags], np.int32)

    def _encode(self, words: Words, tags: Sequence[str]) -> Sentences:
        gold = self._tag_ids(tags).reshape(-1, 1)
        return Sentences(words.bounds, self.model.attributes(words), gold, np.zeros(gold.shape))

    def _run_epochs(
        self, weights: Weights, sentences: NDArray[np.intp], on_epoch: Callable[[], object]
    ) -> None:
        random = np.random.default_rng(0)
        for epoch in range(self.settings.epochs):
            self._learn(weights, self._corpus, random.permutation(sentences), epoch)
            on_epoch()

    def _learn(self, weights: Weights, sentences: Sentences, order: NDArray[np.intp], seed: int) -> float:
        tagger = MaxentTagger(self.model.templates.features[0], weights)
        return tagger.learn(
            sentences, order.astype(np.int32), self.settings.learn_rate, self.settings.dropout, seed
        )

    def _finish(self, weights: Weights) -> Table:
        rows = Rows(*weights.to_rows())
        # All templates will be read, where training saw a share of them.
        rows = rows._replace(values=rows.values * np.float32(1 - self.settings.dropout))
        return compact([rows], (weights.n_columns,), self.settings.max_features)[0]


def _joined(forms: NDArray[Any], tags: NDArray[Any]) -> NDArray[Any]:
    return forms.astype(np.uint64) << 32 | tags.astype(np.uint64)


def _texts(words: Words) -> list[bytes]:
    return [words.ids[span].tobytes() for span in words.slices()]
