"""`sr_sentencizer`: sentence bounds, by rules and in English also by a small model."""

from collections.abc import Iterable
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example

from ..parsers.sentences.model import bundled_model, find_sentences
from ..parsers.sentences.tokens import add_cuts


@Language.factory(
    "sr_sentencizer",
    assigns=["token.is_sent_start", "doc.sents"],
    default_config={"use_model": True, "extend_tokenizer": True},
    default_score_weights={"sents_f": None, "sents_p": None, "sents_r": None},
)
def make_sentencizer(nlp: Language, name: str, use_model: bool, extend_tokenizer: bool) -> "SentenceSplitter":
    if extend_tokenizer:
        add_cuts(nlp.tokenizer)
    return SentenceSplitter(use_model)


class SentenceSplitter:
    """Decides `is_sent_start` for the tokens on which it is unset."""

    use_model = True  # Also of one that was pickled before there was a model.

    def __init__(self, use_model: bool = True) -> None:
        self.use_model = use_model

    def __call__(self, doc: Doc) -> Doc:
        # In a parsed Doc the heads define the sentences.
        if doc.has_annotation("SENT_START", require_complete=True) or doc.has_annotation("DEP"):
            return doc
        return find_sentences(doc, bundled_model() if self.use_model and doc.lang_ == "en" else None)

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        scores = Scorer.score_spans(examples, "sents", has_annotation=_has_bounds, **settings)
        return {name: scores[name] for name in ("sents_p", "sents_r", "sents_f")}


def _has_bounds(doc: Doc) -> bool:
    return doc.has_annotation("SENT_START")
