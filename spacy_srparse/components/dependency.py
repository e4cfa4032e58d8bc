"""`sr_dependency`: labelled dependencies, helped by a translation where there is one (Huang et al. 2009)."""

from collections.abc import Callable, Iterable
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Model as ThincModel

from ..doc.batch import DocBatch
from ..doc.corrections import SPACY_ROOT
from ..doc.noun_chunks import NounChunks
from ..doc.records import DEPENDENCY, StoredParse
from ..doc.token_heads import dependency_parses, set_heads
from ..doc.translations import add_links, alignment_columns, doc_links, lacking_links
from ..errors import ModelError, SrparseError
from ..evaluation.attachment import AttachmentCounts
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
from ..scorers.batch import Lattice, Words
from ..scorers.clusters import load_clusters
from ..scorers.templates import Templates
from ..training.parser_training import Trainer
from ..training.settings import make_settings
from ..trees.analysis import Analysis
from ..trees.punctuation import PUNCTUATION_LABELS
from .parsing.beam_parser import BeamParser
from .parsing.parser import COMMON_SETTINGS, Model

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
    default_config={
        **COMMON_SETTINGS,
        "algorithm": "arc-standard",
        "merge_states": True,
        "set_heads": True,
        "model": None,
        "aligner": AUTO,
    },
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
    tag_attr: str | None,
    pretrained: str | None,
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
        nlp, name, beam_width, n_best, n_threads, tagger, max_tags, set_tags, tag_attr, pretrained
    )
    parser.algorithm, parser.set_heads, parser.merge_states = algorithm, set_heads, merge_states
    parser.network, parser.aligner = model, aligner
    if set_heads:
        # On the Vocab, so that Docs read back from a DocBin get it too.
        vocab: Any = nlp.vocab
        vocab.get_noun_chunks = NounChunks(vocab.get_noun_chunks)
    return parser


class DependencyParser(BeamParser):
    factory = "sr_dependency"
    store = DEPENDENCY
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
        training: dict[str, Any] | None = None,
    ) -> None:
        examples = list(get_examples())
        grammar_type = GRAMMARS.get(self.algorithm)
        if grammar_type is None:
            compiled = Templates.load(templates or "dependency-graph", graph_model.SCHEMA)
        else:
            self._add_links(lacking_links(each.reference for each in examples))
            defaults = self._default_templates(any(doc_links(each.reference) for each in examples))
            compiled = self._load_templates(templates, defaults, grammar_type)

        def make_model(trees: list[Analysis], shifted_tags: list[list[str]], tags: list[str]) -> Model:
            if grammar_type is None:
                return GraphModel.from_trees(self.algorithm, trees, tags, compiled, load_clusters(clusters))
            grammar = grammar_type.from_trees(trees, shifted_tags, tags)
            return self._new_model(grammar, compiled, clusters, lambda: examples)

        self._initialize(lambda: examples, nlp, jackknife_folds, training, make_model)

    def gold_parses(self, doc: Doc) -> list[StoredParse]:
        return dependency_parses(doc, self.tag_attr)

    def load_model(self, data: dict[str, Any]) -> Model:
        if "grammar" not in data:
            return GraphModel.from_dict(data)
        return self._load_beam_model(data, GRAMMARS[data["grammar"]["algorithm"]])

    def make_trainer(self, model: Any, training: dict[str, Any]) -> Trainer:
        if isinstance(model, GraphModel):
            return GraphTrainer(model, make_settings(PerceptronSettings, training, self.name))
        return super().make_trainer(model, training)

    def word_columns(self, batch: DocBatch) -> dict[str, Any]:
        if (lacking := lacking_links(batch.docs)) and self.has_weights:
            model = self.require_weights()
            if isinstance(model, BeamModel) and reads_links(model.templates):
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

    def set_annotations(self, docs: list[Doc], predictions: tuple[DocBatch, list[list[Analysis]]]) -> None:
        super().set_annotations(docs, predictions)
        if self.set_heads:
            batch, parses = predictions
            set_heads(batch, [analyses[0] for analyses in parses])
            for doc in docs:
                doc.noun_chunks_iterator = self.vocab.get_noun_chunks  # type: ignore[attr-defined]

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        """The share of gold words, punctuation apart, whose head, or head and label, was found."""
        counts = AttachmentCounts()
        for example in examples:
            gold = _arcs(self.gold_parses(example.reference))
            predicted = _arcs(self.store.read_all(example.predicted)) if gold else {}
            if example.predicted.to_array("ORTH").tolist() != example.reference.to_array("ORTH").tolist():
                predicted = _on_gold_tokens(predicted, example)
            counts.add((arc, predicted.get(word)) for word, arc in gold.items())
        return {
            "dep_uas": counts.right_heads / counts.words if counts.words else None,
            "dep_las": counts.right_arcs / counts.words if counts.words else None,
        }

    def _add_links(self, docs: list[Doc]) -> None:
        if docs and self.aligner and (aligner := pair_aligner(self.aligner)):
            add_links(docs, aligner)

    def _default_templates(self, has_links: bool) -> tuple[str, str]:
        if self.algorithm == "arc-eager":
            return "dependency-eager", "dependency-eager-neural"
        stem = "dependency-swap" if self.algorithm == "swap" else "dependency"
        return f"{stem}-bilingual" if has_links else stem, f"{stem}-neural"


def _arcs(parses: list[StoredParse]) -> dict[int, tuple[int, str]]:
    """Each word's head and label, by position in the Doc. A root is its own head.

    Roots have one label here, since spaCy's differs from the treebanks'.
    """
    return {
        position: (parse.positions[parent], label) if parent >= 0 else (position, _root_label(label))
        for parse in parses
        for position, parent, label in zip(
            parse.positions, parse.analyses[0].parents, parse.analyses[0].labels, strict=True
        )
    }


def _root_label(label: str) -> str:
    return label if label in PUNCTUATION_LABELS else SPACY_ROOT


def _on_gold_tokens(arcs: dict[int, tuple[int, str]], example: Example) -> dict[int, tuple[int, str]]:
    aligned = example.alignment.x2y
    gold = {token: int(aligned[token][0]) for token in arcs if len(aligned[token]) == 1}
    return {
        gold[word]: (gold[head], label)
        for word, (head, label) in arcs.items()
        if word in gold and head in gold
    }
