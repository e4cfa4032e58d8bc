"""`sr_constituency`: the parser of Mi and Huang (2015)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from spacy.language import Language
from thinc.api import Model

from ..doc.batch import DocBatch
from ..doc.phrases.benepar import register_benepar_extensions
from ..doc.phrases.constraints import constraint_column
from ..doc.records import CONSTITUENCY
from ..parsers.beam.constraints import COLUMN
from ..parsers.constituency.grammar import OddEvenGrammar
from ..scorers.batch import Words
from .parsing.parser import COMMON_SETTINGS
from .parsing.phrase_parser import PhraseParser


@Language.factory(
    "sr_constituency",
    assigns=["doc._.trees", "span._.tree", "span._.nbest_trees"],
    requires=["token.is_sent_start"],
    default_config={
        **COMMON_SETTINGS,
        "merge_states": True,
        "model": None,
        "confidence": False,
        "constraints": None,
        "constraint_labels": {},
    },
    default_score_weights={"bracket_f": 1.0, "bracket_p": 0.0, "bracket_r": 0.0},
)
def make_constituency(
    nlp: Language,
    name: str,
    beam_width: int,
    n_best: int,
    n_threads: int,
    merge_states: bool,
    tagger: str | None,
    max_tags: int,
    set_tags: bool,
    tag_attr: str | None,
    pretrained: str | None,
    model: Model | None,
    confidence: bool,
    constraints: str | None,
    constraint_labels: dict[str, str | None],
) -> "ConstituencyParser":
    parser = ConstituencyParser(
        nlp, name, beam_width, n_best, n_threads, tagger, max_tags, set_tags, tag_attr, pretrained
    )
    parser.merge_states, parser.network, parser.confidence = merge_states, model, confidence
    parser.constraints, parser.constraint_labels = constraints, constraint_labels
    register_benepar_extensions()
    return parser


class ConstituencyParser(PhraseParser):
    factory = "sr_constituency"
    store = CONSTITUENCY
    grammar_type = OddEvenGrammar
    default_templates = ("constituency", "constituency-neural")
    score_names = {"bracket_f": "f1", "bracket_p": "precision", "bracket_r": "recall"}
    constraints: str | None = None
    constraint_labels: Mapping[str, str | None] = {}

    def _words(self, batch: DocBatch) -> Words:
        words = super()._words(batch)
        if self.constraints is None:
            return words
        column = constraint_column(
            batch, self.constraints, self.constraint_labels, self.require_weights().labels
        )
        return replace(words, columns={**words.columns, COLUMN: column})

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        register_benepar_extensions()
