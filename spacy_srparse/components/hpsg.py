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
from ..evaluation.relations import score_relations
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
from .parsing.parser import COMMON_SETTINGS, ParserComponent


@Language.factory(
    "sr_hpsg",
    assigns=["doc._.hpsg", "span._.hpsg"],
    requires=["token.is_sent_start"],
    default_config={**COMMON_SETTINGS, **vars(HpsgSettings()), "guide": None},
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
    tag_attr: str | None,
    pretrained: str | None,
    guide: str | None = None,
    guide_weight: float = HpsgSettings.guide_weight,
) -> "HpsgParser":
    parser = HpsgParser(
        nlp, name, beam_width, n_best, n_threads, tagger, max_tags, set_tags, tag_attr, pretrained
    )
    parser.search, parser.default_unification = search, default_unification
    parser.max_backtracks, parser.threshold = max_backtracks, threshold
    parser.guide, parser.guide_weight = guide, guide_weight
    parser.settings()
    return parser


class HpsgParser(ParserComponent):
    factory = "sr_hpsg"
    store = HPSG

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

    def _words(self, batch: DocBatch) -> Words:
        words, guide = super()._words(batch), self._find_guide()
        if guide is None:
            return words
        trees = np.empty(len(words.ids), object)
        for start, analyses in zip(words.bounds.tolist(), guide.predict(list(batch.docs))[1], strict=False):
            trees[start] = analyses[0]
        return replace(words, columns={**words.columns, GUIDES: trees})

    def _find_guide(self) -> ConstituencyParser | None:
        model: Any = self.require_weights()
        name = self.guide or model.guide
        if name is None or not self.guide_weight:
            return None
        if name in NAMES:
            if self._bundled_guide is None or self._bundled_guide.pretrained != name:
                config = {"pretrained": name}
                self._bundled_guide = self.nlp.create_pipe(
                    "sr_constituency", f"{self.name}'s guide", config=config
                )
                self._bundled_guide.function_tags = True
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
        super()._load_bundled("en")
        assert self._weights is not None
        self._weights.guide, self._packed = name, None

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
        examples = list(get_examples())
        if not any(self.store.has_any(example.reference) for example in examples):
            raise SrparseError(
                f"{self.name} cannot be initialised: no example has a gold derivation. Read the treebank, "
                "with its traces and function tags, with spacy_srparse.Corpus.v1 and parser = 'hpsg'."
            )

        def make_model(gold: list[Converted], shifted_tags: list[list[str]], tags: list[str]) -> HpsgModel:
            sentences = [each._replace(tags=own) for each, own in zip(gold, shifted_tags, strict=True)]
            return new_model(rules, sentences, tags, compiled, load_clusters(clusters))

        self._initialize(lambda: examples, nlp, jackknife_folds, training, make_model)

    def load_model(self, data: dict[str, Any]) -> HpsgModel:
        return HpsgModel.from_dict(data)

    def make_trainer(self, model: HpsgModel, training: dict[str, Any]) -> HpsgTrainer:
        return HpsgTrainer(model, make_settings(HpsgTrainingSettings, training, self.name))

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        pairs = [
            (self._tuples(each.reference), self._tuples(each.predicted))
            for each in examples
            if self.store.has_any(each.reference)
        ]
        scores = score_relations(pairs)
        return {f"relation_{letter}": scores[f"l{letter}"] / 100 if pairs else None for letter in "prf"}

    def _tuples(self, doc: Doc) -> list[tuple[str, int, str, int]]:
        """A word is the number of letters before it, so predicted tokens may differ from gold ones."""
        offsets = [0]
        for token in doc:
            offsets.append(offsets[-1] + len("".join(token.text.split())))
        return [
            (kind, offsets[parse.positions[predicate]], role, offsets[parse.positions[argument]])
            for parse in self.store.read_all(doc)
            for kind, predicate, role, argument in parse.analyses[0].relations
        ]
