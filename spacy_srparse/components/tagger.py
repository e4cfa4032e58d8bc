"""`sr_tagger`: a very fast maximum-entropy tagger, which offers the parsers its k best tags."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from spacy.attrs import LOWER, POS, TAG
from spacy.language import Language
from spacy.parts_of_speech import IDS
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example

from ..doc.batch import DocBatch
from ..errors import SrparseError
from ..parsers.tagger.model import SCHEMA, TaggerModel
from ..parsers.tagger.trainer import TaggerSettings, TaggerTrainer
from ..parsers.tagger.universal_pos import ENGLISH_EXCEPTIONS, guess_pos
from ..scorers.batch import Lattice, Words
from ..scorers.clusters import load_clusters
from ..scorers.templates import Templates
from ..training.corpus import read_tagged_docs
from ..training.settings import make_settings
from .base import Component

WIDTH = 4  # Tags a word that are kept for the parsers. One that wants more has them worked out again.


@Language.factory(
    "sr_tagger",
    assigns=["token.tag", "token.pos"],
    default_config={"pretrained": "en", "overwrite": False, "tag_attr": None},
    default_score_weights={"tag_acc": 0.0},
)
def make_tagger(
    nlp: Language, name: str, pretrained: str | None, overwrite: bool, tag_attr: str | None
) -> "Tagger":
    return Tagger(nlp, name, pretrained, overwrite, tag_attr)


class Tagger(Component[TaggerModel]):
    """Learns from the whole corpus in `initialize`, so that the parsers behind it can be jackknifed."""

    factory = "sr_tagger"

    def __init__(
        self,
        nlp: Language,
        name: str,
        pretrained: str | None,
        overwrite: bool = False,
        tag_attr: str | None = None,
    ) -> None:
        super().__init__(nlp, name, pretrained, tag_attr)
        self.overwrite = overwrite
        self.trainer: TaggerTrainer | None = None
        self._latest: WeakKeyDictionary[Doc, tuple[Any, ...]] = WeakKeyDictionary()

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.require_weights().tags) if self.has_weights else ()

    def require_weights(self) -> TaggerModel:
        if self.trainer is not None:
            self.trainer.export_weights()
        return super().require_weights()

    def predict(self, docs: list[Doc]) -> tuple[DocBatch, Lattice]:
        batch = DocBatch(docs)
        return batch, self.require_weights().predict(batch.words, WIDTH)

    def set_annotations(self, docs: list[Doc], predictions: tuple[DocBatch, Lattice]) -> None:
        batch, lattice = predictions
        table = batch.read([TAG, POS, LOWER])
        tag_ids = batch.intern([*lattice.names, "_SP"])
        best = np.full(len(table), -1)
        best[batch.is_word] = lattice.tags[:, 0]
        is_tagged = (table[:, 0] == 0) | self.overwrite
        table[is_tagged, 0] = tag_ids[best[is_tagged]]
        needs_pos = (table[:, 1] == 0) | self.overwrite
        table[needs_pos, 1] = self._parts_of_speech(batch, tag_ids, table[needs_pos])
        batch.write([TAG, POS], np.ascontiguousarray(table[:, :2]))
        bounds = batch.doc_word_bounds.tolist()
        for doc, *seen in zip(docs, batch.fingerprints(), bounds, bounds[1:], strict=False):
            self._latest[doc] = (lattice, *seen)

    def lattice(self, batch: DocBatch, width: int) -> Lattice:
        """The k best tags: those found when the Docs passed through, if their words are still the same."""
        model = self.require_weights()
        runs: list[list[Any]] = []  # Of neighbouring Docs.
        for doc, fingerprint in zip(batch.docs, batch.fingerprints(), strict=True):
            lattice, seen, start, stop = self._latest.get(doc, (None, None, 0, 0))
            if width > WIDTH or seen != fingerprint:
                return model.predict(batch.words, max(width, WIDTH))
            if runs and runs[-1][0] is lattice and runs[-1][2] == start:
                runs[-1][2] = stop
            else:
                runs.append([lattice, start, stop])
        parts = [lattice[start:stop] for lattice, start, stop in runs]
        tags, scores = (
            np.concatenate([each.tags for each in parts]),
            np.concatenate([each.scores for each in parts]),
        )
        return Lattice(tags, scores, model.tags)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        templates: str = "tagger",
        clusters: str | None = None,
        extra_data: str | None = None,
        training: dict[str, Any] | None = None,
    ) -> None:
        """Learn from the examples, and from the treebank at `extra_data`, which no parser sees."""
        settings = make_settings(TaggerSettings, training or {}, self.name)
        docs = [example.reference for example in get_examples()]
        if extra_data is not None:
            docs.extend(read_tagged_docs(extra_data, self.vocab))
        self._saved_tag_attr = "TAG" if any(doc.has_annotation("TAG") for doc in docs) else "POS"
        words, tags, pos = self._tagged_sentences(docs)
        if not tags:
            raise SrparseError(f"{self.name} cannot be initialised: no example has a tag on every word.")
        model = TaggerModel(sorted(set(tags)), Templates.load(templates, SCHEMA), load_clusters(clusters))
        seen_pos = Counter(zip(tags, pos, strict=True)).most_common()
        model.pos = guess_pos(model.tags) | {tag: each for (tag, each), _ in reversed(seen_pos) if each}
        vars(self).update(self._transient(), _weights=model, _packed=None)
        self.trainer = TaggerTrainer(model, settings)
        self.trainer.fit(words, tags)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0,
        sgd: Any = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Learn from the sentences that `initialize` did not see."""
        losses = {} if losses is None else losses
        if self.trainer is None:
            self.trainer = TaggerTrainer(self.require_weights(), TaggerSettings())
        words, tags, _ = self._tagged_sentences([example.reference for example in examples])
        if unknown := sorted(set(tags).difference(self.trainer.model.tags)):
            warnings.warn(
                f"{self.name} skips sentences with tags that are new to it: {unknown}", stacklevel=2
            )
        if loss := self.trainer.update(words, tags):
            self._packed = None
            self._latest.clear()
        losses[self.name] = losses.get(self.name, 0.0) + loss
        return losses

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        attribute = self.tag_attr.lower()
        return {"tag_acc": Scorer.score_token_attr(examples, attribute)[f"{attribute}_acc"]}

    def _tagged_sentences(self, docs: Sequence[Doc]) -> tuple[Words, list[str], list[str]]:
        batch = DocBatch(docs)
        tags, pos = batch.strings(self.tag_attr), batch.strings("POS")
        spans = [span for span in batch.words.slices() if all(tags[span])]
        words = Words.join([batch.words.ids[span] for span in spans], batch.words.strings)
        return (
            words,
            [tag for span in spans for tag in tags[span]],
            [each for span in spans for each in pos[span]],
        )

    def _parts_of_speech(self, batch: DocBatch, tag_ids: np.ndarray, tokens: np.ndarray) -> np.ndarray:
        """By each token's own tag, which need not be ours. `tokens` has the columns TAG, POS and LOWER."""
        model = self.require_weights()
        by_tag = np.array(
            [IDS.get(model.pos.get(tag, ""), 0) for tag in model.tags] + [IDS["SPACE"]], np.uint64
        )
        order = np.argsort(tag_ids)
        found = order[np.searchsorted(tag_ids, tokens[:, 0], sorter=order) % len(order)]
        pos = np.where(tag_ids[found] == tokens[:, 0], by_tag[found], np.uint64(0))
        if self._language == "en" and self.tag_attr == "TAG":
            for coarse, right, words in ENGLISH_EXCEPTIONS:
                rows = np.flatnonzero(pos == IDS[coarse])
                pos[rows[(tokens[rows, 2:] == batch.intern(words)).any(axis=1)]] = IDS[right]
        return pos

    def _transient(self) -> dict[str, Any]:
        return {"trainer": None, "_latest": WeakKeyDictionary()}

    def _to_dict(self, weights: TaggerModel) -> dict[str, Any]:
        return {"weights": weights.to_dict()}

    def _from_dict(self, data: dict[str, Any]) -> TaggerModel:
        return TaggerModel.from_dict(data["weights"])
