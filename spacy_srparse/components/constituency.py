"""`sr_constituency`: the parser of Mi and Huang (2015)."""

from __future__ import annotations

from typing import Any

from spacy.language import Language
from thinc.api import Model

from ..systems.odd_even import OddEvenGrammar
from .benepar import register_benepar_extensions
from .parser import COMMON_SETTINGS
from .phrase_parser import PhraseParser
from .records import CONSTITUENCY


@Language.factory(
    "sr_constituency",
    assigns=["doc._.trees", "span._.tree", "span._.nbest_trees"],
    requires=["token.is_sent_start"],
    default_config={**COMMON_SETTINGS, "merge_states": True, "model": None, "confidence": False},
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
) -> ConstituencyParser:
    parser = ConstituencyParser(
        nlp, name, beam_width, n_best, n_threads, tagger, max_tags, set_tags, tag_attr, pretrained
    )
    parser.merge_states, parser.network, parser.confidence = merge_states, model, confidence
    register_benepar_extensions()
    return parser


class ConstituencyParser(PhraseParser):
    factory = "sr_constituency"
    store = CONSTITUENCY
    grammar_type = OddEvenGrammar
    default_templates = ("constituency", "constituency-neural")
    score_names = {"bracket_f": "f1", "bracket_p": "precision", "bracket_r": "recall"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        register_benepar_extensions()
