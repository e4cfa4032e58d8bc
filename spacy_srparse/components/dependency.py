"""`sr_dependency`: labelled dependencies, helped by a translation where there is one (Huang et al. 2009)."""

from collections.abc import Callable, Iterable
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Model as ThincModel

from ..doc.batch import DocBatch
from ..doc.noun_chunks import NounChunks
from ..doc.records import DEPENDENCY, StoredParse
from ..doc.token_heads import dependency_parses, set_heads
from ..doc.translations import add_links, alignment_columns, doc_links, lacking_links
from ..errors import ModelError, SrparseError
from ..parsers.beam.head_model import HeadModel
from ..parsers.beam.model import BeamModel
from ..parsers.beam.perceptron_trainer import PerceptronSettings
from ..parsers.dependency import graph_model
from ..parsers.dependency.aligners import AUTO, EFLOMAL, pair_aligner
from ..parsers.dependency.grammar import (
    ArcEagerGrammar,
    ArcGrammar,
    ArcStandardGrammar,
    SwapGrammar,
    reads_links,
)
from ..parsers.dependency.graph_model import GraphModel
from ..parsers.dependency.graph_trainer import GraphTrainer
from ..parsers.dependency.reranker import RerankedHead
from ..scorers.batch import Lattice, Words
from ..scorers.clusters import load_clusters
from ..scorers.templates import Templates
from ..training.parser_training import Trainer
from ..training.settings import make_settings
from ..trees.analysis import Analysis
from .parsing.beam_parser import BeamParser, BeamStart, DefaultTemplates
from .parsing.parser import Model, Predictions
from .parsing.settings import CommonSettings, default_config
from .scorers import score_dependency

GRAMMARS: dict[str, type[ArcGrammar]] = {
    "arc-standard": ArcStandardGrammar,
    "arc-eager": ArcEagerGrammar,
    "swap": SwapGrammar,
}
ALGORITHMS = (*GRAMMARS, *graph_model.ALGORITHMS)


@Language.factory(
    "sr_dependency",
    assigns=["token.dep", "token.head", "doc._.dep_trees", "span._.dep_tree", "span._.nbest_dep_trees"],
    requires=["token.is_sent_start"],
    default_config=default_config(
        "dependency", algorithm="arc-standard", merge_states=True, set_heads=True, model=None, aligner=AUTO
    ),
    default_score_weights={"dep_las": 1.0, "dep_uas": 0.0},
)
def make_dependency(
    nlp: Language,
    name: str,
    algorithm: str,
    set_heads: bool,
    beam_width: int,
    n_best: int,
    n_threads: int,
    merge_states: bool,
    tagger: str | None,
    max_tags: int,
    set_tags: bool,
    revise_tags: bool,
    tag_attr: str | None,
    pretrained: str | None,
    scorer: Callable[..., Any] | None,
    model: ThincModel | None,
    aligner: str | None = AUTO,
) -> "DependencyParser":
    if algorithm not in ALGORITHMS:
        raise SrparseError(f"{name}: algorithm must be one of {', '.join(ALGORITHMS)}, not {algorithm!r}.")
    if model is not None and algorithm not in GRAMMARS:
        raise SrparseError(
            f"{name}: a neural `model` needs the algorithm {' or '.join(GRAMMARS)}, not {algorithm}."
        )
    if aligner == EFLOMAL:
        raise SrparseError(
            f"{name}: eflomal learns from a whole corpus, so it cannot be the `aligner` of single Docs. "
            "Use `srparse convert --aligner eflomal`."
        )
    parser = DependencyParser(
        nlp,
        name,
        CommonSettings(
            beam_width, n_best, n_threads, tagger, max_tags, set_tags, revise_tags, tag_attr, pretrained
        ),
        scorer=scorer,
        algorithm=algorithm,
        set_heads=set_heads,
        merge_states=merge_states,
        network=model,
        aligner=aligner,
    )
    if set_heads:
        # On the Vocab, so that Docs read back from a DocBin get it too.
        vocab: Any = nlp.vocab
        vocab.get_noun_chunks = NounChunks(vocab.get_noun_chunks)
    return parser


class DependencyParser(BeamParser):
    """Gives each token its head and relation, and each sentence `sent._.dep_tree`."""

    factory = "sr_dependency"
    store = DEPENDENCY
    default_scorer = score_dependency
    algorithm = "arc-standard"
    set_heads = True
    aligner: str | None = AUTO

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        templates: str | None = None,
        clusters: str | None = None,
        jackknife_folds: int = 10,
        head_width: int = 0,
        training: dict[str, Any] | None = None,
    ) -> None:
        examples, grammar_type = list(get_examples()), GRAMMARS.get(self.algorithm)
        if grammar_type is not None:
            self._add_links(lacking_links(each.reference for each in examples))
        elif head_width:
            raise SrparseError(
                f"{self.name}: a shared encoder needs one of {', '.join(GRAMMARS)}, not {self.algorithm}."
            )
        if (gold := self._gold_to_start_from(lambda: examples, nlp)) is None:
            return
        if grammar_type is not None:
            start = BeamStart(templates, clusters, jackknife_folds, head_width, training or {})
            defaults = self._default_templates(any(doc_links(each.reference) for each in examples))
            self._start_beam(gold, start, defaults, grammar_type, grammar_type.from_trees)
            return
        compiled = Templates.load(templates or "dependency-graph", graph_model.SCHEMA)

        def make_model(trees: list[Analysis], shifted_tags: list[list[str]], tags: list[str]) -> Model:
            return GraphModel.from_trees(self.algorithm, trees, tags, compiled, load_clusters(clusters))

        self._start(gold, jackknife_folds, training or {}, make_model)

    def gold_parses(self, doc: Doc) -> list[StoredParse]:
        return dependency_parses(doc, self.tag_attr)

    def load_model(self, data: dict[str, Any]) -> Model:
        if "grammar" not in data:
            return GraphModel.from_dict(data)
        grammar_type = GRAMMARS[data["grammar"]["algorithm"]]
        if "reranker" in data:
            return RerankedHead.from_dict(data, grammar_type)
        return self._load_beam_model(data, grammar_type)

    def make_trainer(self, model: Any, training: dict[str, Any]) -> Trainer:
        if isinstance(model, GraphModel):
            return GraphTrainer(model, make_settings(PerceptronSettings, training, self.name))
        return super().make_trainer(model, training)

    def word_columns(self, batch: DocBatch) -> dict[str, Any]:
        lacking = lacking_links(batch.docs)
        if lacking and self.has_weights and _uses_links(self.require_weights()):
            self._add_links(lacking)
        return alignment_columns(batch)

    def parse(self, model: Any, words: Words, lattice: Lattice) -> list[list[Analysis]]:
        is_graph = isinstance(model, GraphModel)
        if is_graph and self.algorithm not in GRAMMARS:
            model.algorithm = self.algorithm
        elif is_graph or model.grammar.algorithm != self.algorithm:
            trained = model.trained_for if is_graph else model.grammar.algorithm
            raise ModelError(
                f"{self.name} is set to {self.algorithm}, but its weights were trained for {trained}. Train it "
                f"with --components.{self.name}.algorithm {self.algorithm}."
            )
        return super().parse(model, words, lattice)

    def set_annotations(self, docs: list[Doc], predictions: Predictions) -> None:
        super().set_annotations(docs, predictions)
        if self.set_heads:
            set_heads(predictions.batch, [analyses[0] for analyses in predictions.parses])

    def _add_links(self, docs: list[Doc]) -> None:
        if docs and self.aligner and (aligner := pair_aligner(self.aligner)):
            add_links(docs, aligner)

    def _default_templates(self, has_links: bool) -> DefaultTemplates:
        stem = {"arc-eager": "dependency-eager", "swap": "dependency-swap"}.get(self.algorithm, "dependency")
        is_bilingual = has_links and self.algorithm != "arc-eager"
        return DefaultTemplates(
            f"{stem}-bilingual" if is_bilingual else stem, f"{stem}-neural", f"{stem}-head"
        )


def _uses_links(model: Model) -> bool:
    if isinstance(model, HeadModel) and not model.knows_links:
        return isinstance(model, RerankedHead)
    return isinstance(model, BeamModel) and reads_links(model.templates)
