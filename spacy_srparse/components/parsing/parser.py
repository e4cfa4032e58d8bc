"""The base of the parser components: from Docs to lattices to records, and training."""

from __future__ import annotations

import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, Protocol

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ...doc.batch import DocBatch, has_bounds
from ...doc.records import RecordStore, StoredParse
from ...errors import SrparseError
from ...limits import MAX_BEAM_CELLS, MAX_SENTENCE_WORDS
from ...parsers.beam.instances import gold_ranks
from ...parsers.beam.model import SearchSettings
from ...scorers.threads import BACKGROUND_JOBS, in_background
from ...parsers.trace import TraceStep
from ...scorers.attributes import AttributeTable
from ...scorers.batch import Lattice, Words
from ...training.parser_training import GoldSentences, ParserTraining, Trainer
from ...trees.analysis import distinct
from ..base import Component
from ..tagger import Tagger
from .lattices import FLOOR, find_tagger, tagger_lattice

COMMON_SETTINGS = {
    "beam_width": 4,
    "n_best": 1,
    "n_threads": 1,
    "tagger": None,
    "max_tags": 3,
    "set_tags": False,
    "tag_attr": None,
    "pretrained": "en",
}
_LIMITS = {"beam_width": 1024, "n_best": 1000, "n_threads": 1024, "max_tags": 64}
_DERIVATIONS_PER_TREE = 10  # Derivations that differ only in their heads give one tree.


class Model(Protocol):
    """What a parser's weights offer."""

    @property
    def tags(self) -> list[str]:
        """Those that it knows. The first stands in for any other."""

    @property
    def labels(self) -> list[str]: ...

    @property
    def attributes(self) -> AttributeTable: ...

    def parse(self, words: Words, lattice: Lattice, settings: Any, k: int = 1) -> list[list[Any]]: ...

    def to_dict(self) -> dict[str, Any]: ...


class ParserComponent(Component[Any]):
    """A subclass names its records, and supplies the hooks from `gold_parses` to `make_trainer`."""

    store: ClassVar[RecordStore]

    def __init__(
        self,
        nlp: Language,
        name: str,
        beam_width: int,
        n_best: int,
        n_threads: int,
        tagger: str | None,
        max_tags: int,
        set_tags: bool,
        tag_attr: str | None,
        pretrained: str | None,
    ) -> None:
        super().__init__(nlp, name, pretrained, tag_attr)
        self.nlp = nlp
        self.beam_width = beam_width
        self.n_best = n_best
        self.n_threads = n_threads
        self.merge_states = False
        self.tagger = tagger
        self.max_tags = max_tags
        self.set_tags = set_tags
        self._own_tagger: Tagger | None = None  # Comes with bundled weights, for pipelines that have none.
        self._training: ParserTraining | None = None
        self._has_warned = False
        self._search_settings()

    def gold_parses(self, doc: Doc) -> list[StoredParse]:
        """A reference Doc's trees."""
        return self.store.read_all(doc) if self.store.has_any(doc) else []

    def gold_tree(self, analysis: Any, words: Sequence[str]) -> Any:
        """What the trainer takes for a gold analysis."""
        return analysis

    def load_model(self, data: dict[str, Any]) -> Model:
        raise NotImplementedError

    def make_trainer(self, model: Any, training: dict[str, Any]) -> Trainer:
        raise NotImplementedError

    def word_columns(self, batch: DocBatch) -> dict[str, Any]:
        """Attributes of the batch's words, other than their text, tags and morphology, that the model may read."""
        return {}

    def parse(self, model: Model, words: Words, lattice: Lattice) -> list[list[Any]]:
        """The analyses to be stored for each sentence, best first."""
        if self.n_best == 1:
            return model.parse(words, lattice, self._search_settings())
        parses = model.parse(words, lattice, self._search_settings(), _DERIVATIONS_PER_TREE * self.n_best)
        return [distinct(analyses)[: self.n_best] for analyses in parses]

    def trace(self, doc: Doc) -> Iterable[list[TraceStep]]:
        """The steps by which each sentence of a parsed Doc was parsed."""
        raise NotImplementedError

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted(self.require_weights().labels)) if self.has_weights else ()

    def require_weights(self) -> Model:
        if self._training is not None:
            self._training.trainer.export_weights()
        return super().require_weights()

    def predict(self, docs: list[Doc]) -> tuple[DocBatch, list[list[Any]]]:
        return self._prepared(docs)()

    def _predicted(self, batches: Iterable[list[Doc]]) -> Iterator[tuple[list[Doc], Callable[[], Any]]]:
        """With threads, a batch is searched while this one runs the rest of the pipeline on its neighbours."""
        if self.n_threads == 1:
            yield from super()._predicted(batches)
            return
        started: deque[tuple[list[Doc], Callable[[], Any]]] = deque()
        try:
            for docs in batches:
                try:
                    started.append((docs, in_background(self._prepared(docs)).result))
                except Exception:
                    started.append((docs, partial(self.predict, docs)))  # It fails again, in its turn.
                if len(started) > BACKGROUND_JOBS:
                    yield started.popleft()
        except Exception:
            yield from started  # The Docs before a fault upstream are not lost.
            raise
        yield from started

    def _prepared(self, docs: list[Doc]) -> Callable[[], tuple[DocBatch, list[list[Any]]]]:
        """Read the Docs and the tagger now, and return the search."""
        model = self.require_weights()
        self._search_settings()
        if not all(has_bounds(doc) or not doc.text.strip() for doc in docs):
            raise SrparseError(
                f"{self.name} needs sentence bounds. Add a component that sets them before it, such as "
                f"nlp.add_pipe('sr_sentencizer', before={self.name!r})."
            )
        batch = DocBatch(docs)
        if not batch.words.n_sentences:
            return lambda: (batch, [])
        self._check_lengths(batch)
        lattice = self._lattice(batch)
        self._warn_of_foreign_tags(lattice, model.tags)
        words = self._words(batch)
        return lambda: (batch, self.parse(model, words, lattice))

    def set_annotations(self, docs: list[Doc], predictions: tuple[DocBatch, list[list[Any]]]) -> None:
        batch, parses = predictions
        for doc in docs:
            if doc.user_data:
                self.store.clear(doc)
        for sentence, analyses in zip(batch.sentences(), parses, strict=True):
            self.store.write(sentence, analyses)
        if self.set_tags:
            chosen = Lattice.certain([tag for analyses in parses for tag in analyses[0].tags])
            table = batch.read([self.tag_attr])
            table[batch.is_word] = batch.intern(chosen.names)[chosen.tags]
            batch.write([self.tag_attr], table)

    def _initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        nlp: Language | None,
        jackknife_folds: int,
        training: dict[str, Any] | None,
        make_model: Callable[[list[Any], list[list[str]], list[str]], Model],
    ) -> None:
        """Start from zero. `make_model` gets the gold trees, the tags to be shifted, and the tag set."""
        self.nlp = nlp or self.nlp
        docs = [example.reference for example in get_examples()]
        self._saved_tag_attr = "TAG" if any(doc.has_annotation("TAG") for doc in docs) else "POS"
        gold = GoldSentences(docs, self)
        if not gold.analyses:
            raise SrparseError(
                f"{self.name} cannot be initialised: no example has a gold tree. Read the treebank with the "
                "reader spacy_srparse.Corpus.v1, or from a file made by `srparse convert`."
            )
        if jackknife_folds < 0:
            raise SrparseError(f"{self.name}: jackknife_folds cannot be negative.")
        # spaCy disables frozen and sourced components while it initialises the others.
        tagger: Any = None
        if jackknife_folds:
            tagger = find_tagger(self.nlp, self, self.tagger, self.tag_attr, disabled=True)
        lattice = Lattice.certain(gold.tags())
        is_jackknifed = isinstance(tagger, Tagger) and tagger.trainer is not None and jackknife_folds > 1
        if is_jackknifed:
            lattice = tagger.trainer.jackknife(
                gold.words, jackknife_folds, max(2, self.max_tags), self.n_threads
            )
            lattice = lattice.pruned(self.max_tags, FLOOR)
        ranks = gold_ranks(lattice, gold.tags())
        trees, shifted_tags = gold.trees(), gold.shifted_tags(lattice, ranks)
        model = make_model(trees, shifted_tags, gold.tag_set(shifted_tags))
        trainer = self.make_trainer(model, training or {})
        vars(self).update(self._transient(), _weights=model, _packed=None, _own_tagger=None)
        self._training = ParserTraining(self, trainer, uses_gold_tags=tagger is None)
        instances = trainer.prepare(gold.words, lattice, trees, ranks)
        if is_jackknifed or self._training.uses_gold_tags:
            self._training.remember(gold, instances)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0,
        sgd: Any = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        losses = {} if losses is None else losses
        if self._training is None:
            self._training = ParserTraining(
                self, self.make_trainer(self.require_weights(), {}), uses_gold_tags=False
            )
        self._packed = None
        losses[self.name] = losses.get(self.name, 0.0) + self._learn(
            self._training, list(examples), drop, sgd
        )
        return losses

    def _learn(
        self, parser_training: ParserTraining, examples: list[Example], drop: float, sgd: Any
    ) -> float:
        """A linear model's loss is the number of sentences that came out wrong. It has no use for `drop` or `sgd`."""
        return parser_training.learn([example.reference for example in examples], self._search_settings())

    def training_lattice(self, batch: DocBatch) -> Lattice | None:
        """What the tagger makes of training sentences that were not jackknifed, or None without a tagger."""
        tagger = self._find_tagger() or self._own_tagger
        return None if tagger is None else tagger_lattice(self.nlp, tagger, batch, self.max_tags)

    def _words(self, batch: DocBatch) -> Words:
        columns = self.word_columns(batch)
        if "morph" in self.require_weights().attributes.names:
            columns["morph"] = batch.morphology()
        return replace(batch.words, columns=columns)

    def _check_lengths(self, batch: DocBatch) -> None:
        lengths, limit = (
            np.diff(batch.words.bounds),
            min(MAX_SENTENCE_WORDS, MAX_BEAM_CELLS // self.beam_width),
        )
        if lengths.max() > limit:
            opening = batch.words.ids[batch.words.bounds[lengths.argmax()] :][:8].tolist()
            raise SrparseError(
                f"The sentence {' '.join(batch.words.strings[each] for each in opening)[:80]!r}… has "
                f"{lengths.max():,} words, and at a beam of {self.beam_width} {self.name} takes up to {limit:,}. "
                "Split it."
            )

    def _find_tagger(self) -> Any:
        return find_tagger(self.nlp, self, self.tagger, self.tag_attr)

    def _lattice(self, batch: DocBatch) -> Lattice:
        tagger = self._find_tagger()
        is_foreign = np.array([doc.vocab is not self.nlp.vocab for doc in batch.docs])
        if tagger is not None and self.max_tags > 1 and not is_foreign.any():
            return tagger_lattice(self.nlp, tagger, batch, self.max_tags)
        ids = batch.read([self.tag_attr])[batch.is_word, 0]
        distinct_ids, column = np.unique(ids, return_inverse=True)
        names = [batch.words.strings[each] for each in distinct_ids.tolist()]
        given = Lattice(column.astype(np.int32)[:, None], np.zeros((len(ids), 1), np.float32), names)
        if tagger is not None and self.max_tags > 1:
            # A sourced component keeps its old pipeline. Where another tagger has run, its tags are all there is.
            lattice = tagger_lattice(self.nlp, tagger, batch, self.max_tags)
            owners = np.repeat(np.arange(len(batch.docs)), np.diff(batch.doc_word_bounds))
            differs = (ids != 0) & (np.array(given.best()) != np.array(lattice.best()))
            is_retagged = is_foreign & (np.bincount(owners, differs, len(batch.docs)) > 0)
            return lattice.overridden(given, is_retagged[owners] & (ids != 0))
        if ids.all():
            return given
        if (tagger := tagger or self._own_tagger) is None:
            raise SrparseError(
                f"{self.name} needs tags, and some tokens have no {self.tag_attr}. Add sr_tagger, or spaCy's "
                "tagger or morphologizer, before it, or set the tags yourself."
            )
        return tagger_lattice(self.nlp, tagger, batch, self.max_tags).overridden(given, ids != 0)

    def _warn_of_foreign_tags(self, lattice: Lattice, known: Sequence[str]) -> None:
        uses = np.bincount(lattice.tags[:, 0], minlength=len(lattice.names)).tolist()
        counts = {
            name: count
            for name, count in zip(lattice.names, uses, strict=True)
            if count and name not in known
        }
        foreign = sorted(counts)
        if 2 * sum(counts.values()) > len(lattice.tags) and not self._has_warned:
            self._has_warned = True
            warnings.warn(
                f"{self.name} was trained on another tag set: it does not know {', '.join(foreign[:8])}, and "
                f"reads them as {known[0]}. Expect poor trees, or use the tagger that it was trained with.",
                stacklevel=2,
            )

    def _search_settings(self) -> SearchSettings:
        for setting, limit in _LIMITS.items():
            value = getattr(self, setting)
            if not isinstance(value, int) or not 1 <= value <= limit:
                raise SrparseError(
                    f"{self.name}: {setting} must be a number from 1 to {limit}, not {value!r}."
                )
        return SearchSettings(self.beam_width, self.merge_states, self.n_threads)

    def _transient(self) -> dict[str, Any]:
        return {"_training": None, "_has_warned": False}

    def _load_bundled(self, name: str) -> None:
        super()._load_bundled(name)
        self._own_tagger = Tagger(self.nlp, f"{self.name}'s tagger", "en")
        # The bundled file lacks the tagger, of which a saved pipeline holds its own copy.
        self._packed = None

    def _to_dict(self, weights: Model) -> dict[str, Any]:
        tagger = None if self._own_tagger is None else self._own_tagger.to_bytes()
        return {"weights": weights.to_dict(), "tagger": tagger}

    def _from_dict(self, data: dict[str, Any]) -> Model:
        model = self.load_model(data["weights"])
        self._own_tagger = None
        if data["tagger"] is not None:
            self._own_tagger = Tagger(self.nlp, f"{self.name}'s tagger", None)
            self._own_tagger._packed = data["tagger"]
        return model
