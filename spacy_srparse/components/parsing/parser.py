"""The base of the parser components: from Docs to records."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ...doc.batch import DocBatch, has_bounds
from ...doc.records import RecordStore, StoredParse
from ...errors import SrparseError
from ...limits import MAX_BEAM_CELLS, MAX_SENTENCE_WORDS
from ...parsers.beam.model import SearchSettings
from ...parsers.tagger.backbone import Backbone
from ...parsers.trace import TraceStep
from ...scorers.attributes import AttributeTable
from ...scorers.batch import Lattice, Words
from ...scorers.templates import VECTOR
from ...training.parser_training import GoldSentences, ParserTraining, Trainer
from ...trees.analysis import distinct
from ..base import Component
from ..scorers import ExampleScorer
from ..tagger import Tagger
from ..taggings import later_parsers
from .settings import CommonSettings, check_limits
from .tag_source import FLOOR, TagSource
from .upstream import find_tagger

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


class Predictions(NamedTuple):
    batch: DocBatch
    parses: list[list[Any]]  # For each sentence, best first.
    lattice: Lattice | None = None


class ParserComponent(Component[Model]):
    """A subclass names its records, and supplies the hooks from `gold_parses` to `trace`."""

    store: ClassVar[RecordStore]
    default_scorer: ClassVar[ExampleScorer]
    # Defaults stand here for the sake of old pickles, which lack the newer settings.
    scorer: ExampleScorer | None = None
    merge_states = False
    revise_tags = False
    is_guide = False  # Whether it runs inside another parser, which reads the same Docs next.

    def __init__(self, nlp: Language, name: str, common: CommonSettings, **own: Any) -> None:
        """`own` are the subclass's further settings."""
        super().__init__(nlp, name, common.pretrained, common.tag_attr)
        self.nlp = nlp
        self.beam_width, self.n_best, self.n_threads = common.beam_width, common.n_best, common.n_threads
        self.tagger, self.max_tags = common.tagger, common.max_tags
        self.set_tags, self.revise_tags = common.set_tags, common.revise_tags
        vars(self).update(own)
        # It comes with the weights: for its encoder, or for pipelines that have no tagger.
        self._own_tagger: Tagger | None = None
        self._training: ParserTraining | None = None
        self._has_warned = False
        check_limits(self)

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

    def parse(self, model: Any, words: Words, lattice: Lattice) -> list[list[Any]]:
        """The analyses to be stored for each sentence, best first."""
        if self.n_best == 1:
            return model.parse(words, lattice, self.search_settings())
        parses = model.parse(words, lattice, self.search_settings(), _DERIVATIONS_PER_TREE * self.n_best)
        return [distinct(analyses)[: self.n_best] for analyses in parses]

    def trace(self, doc: Doc) -> Iterable[list[TraceStep]]:
        """The steps by which each sentence of a parsed Doc was parsed."""
        raise NotImplementedError

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted(self.require_weights().labels)) if self.has_weights else ()

    @property
    def backbone(self) -> Backbone | None:
        """The one whose vectors the weights read."""
        return None

    def require_weights(self) -> Model:
        if self._training is not None:
            self._training.trainer.export_weights()
        return super().require_weights()

    def search_settings(self) -> SearchSettings:
        check_limits(self)
        return SearchSettings(self.beam_width, self.merge_states, self.n_threads)

    def count_threads(self) -> int:
        return self.search_settings().n_threads

    def prepare(self, docs: list[Doc]) -> Callable[[], Predictions]:
        model = self.require_weights()
        check_limits(self)
        if not all(has_bounds(doc) or not doc.text.strip() for doc in docs):
            raise SrparseError(
                f"{self.name} needs sentence bounds. Add a component that sets them before it, such as "
                f"nlp.add_pipe('sr_sentencizer', before={self.name!r})."
            )
        batch = DocBatch(docs)
        if not batch.words.n_sentences:
            return lambda: Predictions(batch, [])
        words, lattice = self._read(batch)
        self._warn_of_foreign_tags(lattice, model.tags)
        return lambda: Predictions(batch, self.parse(model, words, lattice), lattice)

    def set_annotations(self, docs: list[Doc], predictions: Predictions) -> None:
        batch, parses, lattice = predictions
        for doc in docs:
            if doc.user_data:
                self.store.clear(doc)
        for sentence, analyses in zip(batch.sentences(), parses, strict=True):
            self.store.write(sentence, analyses)
        if self.revise_tags and lattice is not None and isinstance(tagger := self._find_tagger(), Tagger):
            _revise_tags(tagger, batch, lattice, parses)
        if self.set_tags:
            chosen = Lattice.certain([tag for analyses in parses for tag in analyses[0].tags])
            table = batch.read([self.tag_attr])
            table[batch.is_word] = batch.intern(chosen.names)[chosen.tags]
            batch.write([self.tag_attr], table)

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        return (self.scorer or type(self).default_scorer)(examples, **settings)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0,
        sgd: Any = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        losses = {} if losses is None else losses
        losses[self.name] = losses.get(self.name, 0.0) + self._learn(list(examples), drop, sgd)
        return losses

    def learns_with(self, tagger: Tagger) -> bool:
        """Whether training the tagger on the parser's treebank serves the parser."""
        if self.backbone is None or self._own_tagger is None:
            return not isinstance(tagger.require_weights(), Backbone)
        return tagger.shares_weights(self._own_tagger)

    def teaches_tags(self, tagger: Tagger, docs: Sequence[Doc], is_first_update: bool) -> bool:
        """Whether its own update on these reference Docs will train that tagger's weights."""
        return False

    def training_lattice(self, batch: DocBatch) -> Lattice | None:
        """What the tagger makes of training sentences that were not jackknifed, or None without a tagger."""
        return self._tag_source().guesses(batch)

    def _gold_to_start_from(
        self, get_examples: Callable[[], Iterable[Example]], nlp: Language | None, advice: str = ""
    ) -> GoldSentences | None:
        """None where no example has a tree, and the component keeps the weights that it has."""
        self.nlp = nlp or self.nlp
        docs, old_tag_attr = [example.reference for example in get_examples()], self._saved_tag_attr
        self._saved_tag_attr = "TAG" if any(doc.has_annotation("TAG") for doc in docs) else "POS"
        if (gold := GoldSentences(docs, self)).analyses:
            return gold
        self._saved_tag_attr = old_tag_attr
        if self.has_weights:
            return None
        advice = advice or "with the reader spacy_srparse.Corpus.v1, or from a file made by `srparse convert`"
        raise SrparseError(
            f"{self.name} cannot be initialised: no example has a gold tree. Read the treebank {advice}."
        )

    def _start(
        self,
        gold: GoldSentences,
        jackknife_folds: int,
        training: dict[str, Any],
        make_model: Callable[[list[Any], list[list[str]], list[str]], Model],
        offers_gold_tags: bool = False,
    ) -> None:
        """From zero. `make_model` gets the gold trees, the tags to be shifted, and the tag set.

        With `offers_gold_tags`, the jackknifed lattice gets those that it lacks, so no tree is learnt over a wrong tag.
        """
        if jackknife_folds < 0:
            raise SrparseError(f"{self.name}: jackknife_folds cannot be negative.")
        # spaCy disables frozen and sourced components while it initialises the others.
        tagger, lattice = self._find_tagger(disabled=True) if jackknife_folds else None, None
        if isinstance(tagger, Tagger) and tagger.trainer is not None and jackknife_folds > 1:
            lattice = tagger.trainer.jackknife(
                gold.words, jackknife_folds, max(2, self.max_tags), self.n_threads
            )
            lattice = lattice.pruned(self.max_tags, FLOOR)
            if offers_gold_tags:
                lattice = lattice.including(gold.tags(), FLOOR)
        started = ParserTraining.start(
            self,
            gold,
            lattice,
            tagger is None,
            lambda *given: self.make_trainer(make_model(*given), training),
        )
        self._start_learning(started.trainer.model)
        self._training, self._own_tagger = started, None

    def _learn(self, examples: list[Example], drop: float, sgd: Any) -> float:
        """A linear model's loss is the number of sentences that came out wrong. It has no use for `drop` or `sgd`."""
        return self._require_training().learn([each.reference for each in examples], self.search_settings())

    def _require_training(self) -> ParserTraining:
        if self._training is None:
            self._start_learning(model := self.require_weights())
            self._training = ParserTraining(self, self.make_trainer(model, {}), uses_gold_tags=False)
        return self._training

    def _read(self, batch: DocBatch) -> tuple[Words, Lattice]:
        """All that the model is given."""
        self._check_lengths(batch)
        lattice, vectors = self._tag_source().read(batch)
        columns = self.word_columns(batch)
        if vectors is not None:
            columns[VECTOR] = vectors
        if "morph" in self.require_weights().attributes.names:
            columns["morph"] = batch.morphology()
        return replace(batch.words, columns=columns), lattice

    def _tag_source(self) -> TagSource:
        return TagSource(
            self.nlp,
            self.name,
            self._find_tagger(),
            self._own_tagger,
            self.backbone,
            self.tag_attr,
            self.max_tags,
            self.n_threads,
            is_last=not (self.is_guide or later_parsers(self.nlp, self)),
        )

    def _find_tagger(self, disabled: bool = False) -> Any:
        return find_tagger(self.nlp, self, self.tagger, self.tag_attr, disabled)

    def _check_lengths(self, batch: DocBatch) -> None:
        lengths = batch.words.bounds[1:] - batch.words.bounds[:-1]
        if lengths.max() > (limit := min(MAX_SENTENCE_WORDS, MAX_BEAM_CELLS // self.beam_width)):
            opening = batch.words.ids[batch.words.bounds[lengths.argmax()] :][:8].tolist()
            raise SrparseError(
                f"The sentence {' '.join(batch.words.strings[each] for each in opening)[:80]!r}… has "
                f"{lengths.max():,} words, and at a beam of {self.beam_width} {self.name} takes up to {limit:,}. "
                "Split it."
            )

    def _warn_of_foreign_tags(self, lattice: Lattice, known: Sequence[str]) -> None:
        if self._has_warned or self.is_guide or lattice.names == known:
            return
        uses = np.bincount(lattice.tags[:, 0], minlength=len(lattice.names)).tolist()
        counts = {
            name: count
            for name, count in zip(lattice.names, uses, strict=True)
            if count and name not in known
        }
        if 2 * sum(counts.values()) > len(lattice.tags):
            self._has_warned = True
            warnings.warn(
                f"{self.name} was trained on another tag set: it does not know {', '.join(sorted(counts)[:8])}, and "
                f"reads them as {known[0]}. Expect poor trees, or use the tagger that it was trained with.",
                stacklevel=2,
            )

    def _transient(self) -> dict[str, Any]:
        return {"_training": None, "_has_warned": False}

    def _load_bundled(self, name: str) -> None:
        super()._load_bundled(name)
        self._own_tagger = Tagger(self.nlp, f"{self.name}'s tagger", name)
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
            self._own_tagger._packed = bytes(data["tagger"])
        return model


def _revise_tags(tagger: Tagger, batch: DocBatch, lattice: Lattice, parses: list[list[Any]]) -> None:
    best, bounds = lattice.best(), batch.words.bounds.tolist()
    revised = [
        (word, new)
        for start, stop, analyses in zip(bounds, bounds[1:], parses, strict=False)
        if analyses[0].tags != best[start:stop]
        for word, new in enumerate(analyses[0].tags, start)
        if new != best[word]
    ]
    tokens = batch.is_word.nonzero()[0][[word for word, _ in revised]]
    owners = np.searchsorted(batch.doc_bounds, tokens, "right") - 1
    places = (tokens - batch.doc_bounds[owners]).tolist()
    for (word, new), owner, place in zip(revised, owners.tolist(), places, strict=True):
        tagger.revise(batch.docs[owner][place], best[word], new)
