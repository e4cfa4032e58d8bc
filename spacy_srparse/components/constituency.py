"""`sr_constituency`: the parser of Mi and Huang (2015)."""

from collections.abc import Callable, Mapping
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
from ..scorers.batch import Lattice, Words
from .parsing.beam_parser import DefaultTemplates
from .parsing.phrase_parser import PhraseParser
from .parsing.settings import CommonSettings, default_config
from .scorers import score_constituency


@Language.factory(
    "sr_constituency",
    assigns=["doc._.trees", "span._.tree", "span._.nbest_trees"],
    requires=["token.is_sent_start"],
    default_config=default_config(
        "constituency",
        merge_states=True,
        model=None,
        confidence=False,
        function_tags=False,
        constraints=None,
        constraint_labels={},
    ),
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
    revise_tags: bool,
    tag_attr: str | None,
    pretrained: str | None,
    scorer: Callable[..., Any] | None,
    model: Model | None,
    confidence: bool,
    function_tags: bool,
    constraints: str | None,
    constraint_labels: dict[str, str | None],
) -> "ConstituencyParser":
    register_benepar_extensions()
    return ConstituencyParser(
        nlp,
        name,
        CommonSettings(
            beam_width, n_best, n_threads, tagger, max_tags, set_tags, revise_tags, tag_attr, pretrained
        ),
        scorer=scorer,
        merge_states=merge_states,
        network=model,
        confidence=confidence,
        function_tags=function_tags,
        constraints=constraints,
        constraint_labels=constraint_labels,
    )


class ConstituencyParser(PhraseParser):
    """Gives each sentence a tree of phrases, in `sent._.tree`."""

    factory = "sr_constituency"
    store = CONSTITUENCY
    grammar_type = OddEvenGrammar
    default_templates = DefaultTemplates("constituency", "constituency-neural", "constituency-head")
    default_scorer = score_constituency
    offers_gold_tags = True  # The other parsers gained nothing from them.
    constraints: str | None = None
    constraint_labels: Mapping[str, str | None] = {}

    def _read(self, batch: DocBatch) -> tuple[Words, Lattice]:
        words, lattice = super()._read(batch)
        if self.constraints is None:
            return words, lattice
        column = constraint_column(
            batch, self.constraints, self.constraint_labels, self.require_weights().labels
        )
        return replace(words, columns={**words.columns, COLUMN: column}), lattice

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        register_benepar_extensions()
