"""`sr_discontinuous`: phrases with gaps, by the GAP transition of Coavoux and Crabbé (2017)."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from thinc.api import Model

from ..doc.records import DISCONTINUOUS
from ..parsers.discontinuous.grammar import GapGrammar
from .parsing.beam_parser import DefaultTemplates
from .parsing.phrase_parser import PhraseParser
from .parsing.settings import CommonSettings, default_config
from .scorers import score_discontinuous


@Language.factory(
    "sr_discontinuous",
    assigns=["doc._.disco_trees", "span._.disco_tree", "span._.nbest_disco_trees"],
    requires=["token.is_sent_start"],
    default_config=default_config("discontinuous", model=None, confidence=False, function_tags=False),
    default_score_weights={"disco_f": 1.0, "disco_p": 0.0, "disco_r": 0.0, "disco_gap_f": 0.0},
)
def make_discontinuous(
    nlp: Language,
    name: str,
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
    model: Model | None,
    confidence: bool,
    function_tags: bool,
) -> "DiscontinuousParser":
    common = CommonSettings(
        beam_width, n_best, n_threads, tagger, max_tags, set_tags, revise_tags, tag_attr, pretrained
    )
    return DiscontinuousParser(
        nlp, name, common, scorer=scorer, network=model, confidence=confidence, function_tags=function_tags
    )


class DiscontinuousParser(PhraseParser):
    """Gives each sentence a tree whose phrases may have gaps, in `sent._.disco_tree`."""

    factory = "sr_discontinuous"
    store = DISCONTINUOUS
    grammar_type = GapGrammar
    default_templates = DefaultTemplates("discontinuous-spans", "discontinuous-neural", "discontinuous-head")
    default_scorer = score_discontinuous
