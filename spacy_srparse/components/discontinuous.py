"""`sr_discontinuous`: phrases with gaps, by the GAP transition of Coavoux and Crabbé (2017)."""

from spacy.language import Language
from thinc.api import Model

from ..doc.records import DISCONTINUOUS
from ..parsers.discontinuous.grammar import GapGrammar
from .parsing.parser import COMMON_SETTINGS
from .parsing.phrase_parser import PhraseParser


@Language.factory(
    "sr_discontinuous",
    assigns=["doc._.disco_trees", "span._.disco_tree", "span._.nbest_disco_trees"],
    requires=["token.is_sent_start"],
    default_config={**COMMON_SETTINGS, "model": None, "confidence": False},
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
    tag_attr: str | None,
    pretrained: str | None,
    model: Model | None,
    confidence: bool,
) -> "DiscontinuousParser":
    parser = DiscontinuousParser(
        nlp, name, beam_width, n_best, n_threads, tagger, max_tags, set_tags, tag_attr, pretrained
    )
    parser.network, parser.confidence = model, confidence
    return parser


class DiscontinuousParser(PhraseParser):
    factory = "sr_discontinuous"
    store = DISCONTINUOUS
    grammar_type = GapGrammar
    default_templates = ("discontinuous-spans", "discontinuous-neural")
    score_names = {"disco_f": "f1", "disco_p": "precision", "disco_r": "recall", "disco_gap_f": "disc_f1"}
