"""`sr_hpsg`: the parser of Ninomiya et al. (2009)."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..doc.batch import DocBatch
from ..doc.hpsg_parse import HPSG
from ..errors import SrparseError
from ..models import NAMES
from ..parsers.hpsg.analysis import HpsgAnalysis
from ..parsers.hpsg.converter.conversion import Converted
from ..parsers.hpsg.grammar import HpsgGrammar
from ..parsers.hpsg.guidance import GUIDES
from ..parsers.hpsg.model import SCHEMA, HpsgModel, HpsgSettings
from ..parsers.hpsg.trainer import HpsgTrainer, HpsgTrainingSettings, new_model
from ..parsers.trace import TraceStep
from ..scorers.batch import Lattice, Words
from ..scorers.clusters import load_clusters
from ..scorers.templates import Templates
from ..training.settings import make_settings
from .constituency import ConstituencyParser
from .parsing.parser import ParserComponent
from .parsing.settings import CommonSettings, default_config
from .scorers import score_hpsg

_GUIDE_BEAM = 16  # Of a bundled phrase parser. It costs little beside unification.


@Language.factory(
    "sr_hpsg",
    assigns=["doc._.hpsg", "span._.hpsg"],
    requires=["token.is_sent_start"],
    default_config=default_config("hpsg", guide=None, **vars(HpsgSettings())),
    default_score_weights={"relation_f": 1.0, "relation_p": 0.0, "relation_r": 0.0},
)
def make_hpsg(
    nlp: Language,
    name: str,
    search: str,
    default_unification: bool,
    max_backtracks: int,
    threshold: float,
    beam_width: int,
    n_best: int,
    n_threads: int,
    tagger: str | None,
    max_tags: int,
    set_tags: bool,
    revise_tags: bool,
    tag_attr: str | None,
    pretrained: str | None,
    scorer: Callable[..., Any] | None,
    guide: str | None,
    guide_weight: float,
) -> "HpsgParser":
    parser = HpsgParser(
        nlp,
        name,
        CommonSettings(
            beam_width, n_best, n_threads, tagger, max_tags, set_tags, revise_tags, tag_attr, pretrained
        ),
        scorer=scorer,
        search=search,
        default_unification=default_unification,
        max_backtracks=max_backtracks,
        threshold=threshold,
        guide=guide,
        guide_weight=guide_weight,
    )
    parser.settings()
    return parser


class HpsgParser(ParserComponent):
    """Gives each sentence its predicates and their arguments, in `sent._.hpsg`."""

    factory = "sr_hpsg"
    store = HPSG
    default_scorer = score_hpsg

    search: str
    default_unification: bool
    max_backtracks: int
    threshold: float
    guide: str | None = None
    guide_weight = HpsgSettings.guide_weight
    _bundled_guide: Any = None

    def settings(self) -> HpsgSettings:
        if self.n_best != 1:
            raise SrparseError(f"{self.name} gives one analysis a sentence, so n_best must be 1.")
        return HpsgSettings(**{name: getattr(self, name) for name in vars(HpsgSettings())})

    def parse(self, model: Any, words: Words, lattice: Lattice) -> list[list[Any]]:
        return model.parse(words, lattice, self.settings())

    def _read(self, batch: DocBatch) -> tuple[Words, Lattice]:
        guide = self._find_guide()
        guides = None if guide is None else guide.predict(list(batch.docs)).parses
        words, lattice = super()._read(batch)
        if guides is None:
            return words, lattice
        trees = np.empty(len(words.ids), object)
        for start, analyses in zip(words.bounds.tolist(), guides, strict=False):
            trees[start] = analyses[0]
        return replace(words, columns={**words.columns, GUIDES: trees}), lattice

    def _find_guide(self) -> ConstituencyParser | None:
        model: Any = self.require_weights()
        name = self.guide or model.guide
        if name is None or not self.guide_weight:
            return None
        if name in NAMES:
            if self._bundled_guide is None or self._bundled_guide.pretrained != name:
                config = {"pretrained": name, "beam_width": _GUIDE_BEAM}
                self._bundled_guide = self.nlp.create_pipe(
                    "sr_constituency", f"{self.name}'s guide", config=config
                )
                self._bundled_guide.function_tags = self._bundled_guide.is_guide = True
            for setting in ("tagger", "max_tags", "n_threads"):
                setattr(self._bundled_guide, setting, getattr(self, setting))
            return self._bundled_guide
        component = dict(self.nlp.components).get(name)
        if not isinstance(component, ConstituencyParser):
            raise SrparseError(
                f"{self.name}: guide must name a bundled model ({', '.join(NAMES)}) or an sr_constituency "
                f"component of this pipeline, not {name!r}."
            )
        return component

    def _load_bundled(self, name: str) -> None:
        """The bundled models share one classifier, and differ in the phrase parser that guides it."""
        super()._load_bundled(name)
        assert isinstance(self._weights, HpsgModel)
        self._weights.guide = name

    def _transient(self) -> dict[str, Any]:
        return {**super()._transient(), "_bundled_guide": None}

    def trace(self, doc: Doc) -> Iterator[list[TraceStep]]:
        for parse in self.store.read_all(doc):
            words, stack, position, steps = parse.words(doc), list[str](), 0, []
            for name, arity in zip(parse.analyses[0].steps, parse.analyses[0].arities, strict=True):
                steps.append(TraceStep.of(stack, words, position, f"{'reduce' if arity else 'shift'} {name}"))
                stack[len(stack) - arity :] = [name if arity else words[position]]
                position += not arity
            yield [*steps, TraceStep.of(stack, words, position, "")]

    def gold_tree(self, analysis: HpsgAnalysis, words: Sequence[str]) -> Converted:
        return Converted(list(words), list(analysis.tags), list(analysis.steps))

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        grammar: str | None = None,
        templates: str = "hpsg",
        clusters: str | None = None,
        jackknife_folds: int = 10,
        training: dict[str, Any] | None = None,
    ) -> None:
        compiled, rules = Templates.load(templates, SCHEMA), HpsgGrammar.load(grammar)
        advice = "with its traces and function tags, using spacy_srparse.Corpus.v1 and parser = 'hpsg'"
        if (found := self._gold_to_start_from(get_examples, nlp, advice)) is None:
            return

        def make_model(gold: list[Converted], shifted_tags: list[list[str]], tags: list[str]) -> HpsgModel:
            sentences = [each._replace(tags=own) for each, own in zip(gold, shifted_tags, strict=True)]
            return new_model(rules, sentences, tags, compiled, load_clusters(clusters))

        self._start(found, jackknife_folds, training or {}, make_model)

    def load_model(self, data: dict[str, Any]) -> HpsgModel:
        return HpsgModel.from_dict(data)

    def make_trainer(self, model: HpsgModel, training: dict[str, Any]) -> HpsgTrainer:
        return HpsgTrainer(model, make_settings(HpsgTrainingSettings, training, self.name))
