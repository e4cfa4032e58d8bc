"""The dependency trees that users get from a Doc, and the sentences that files get."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from spacy.attrs import LEMMA, MORPH, ORTH, POS, SPACY, TAG
from spacy.tokens import Doc, Token

from ..drawing import PICTURE_FORMATS, image, picture, scrolling
from ..formats import formatted
from ..parsers.tagger.universal_pos import PENN
from ..trees.analysis import Analysis
from ..trees.dependency import DependencySentence
from .corrections import SPACY_ROOT
from .records import StoredParse, texts
from .token_heads import dependency_parses
from .translations import TRANSLATION, doc_links

_COLUMNS: Any = [ORTH, LEMMA, POS, TAG, MORPH, SPACY]
_AUXILIARIES = frozenset({"aux", "aux:pass", "cop"})


class DependencyTree:
    """One sentence's parse. `heads[i]` is the index in `tokens` of the head of token i, or -1 for the root."""

    def __init__(self, doc: Doc, parse: StoredParse, analysis: Analysis) -> None:
        self.heads = list(analysis.parents)
        self.labels = list(analysis.labels)
        self.tags = list(analysis.tags)
        self.score = analysis.score
        self._doc, self._positions = doc, parse.positions

    @property
    def tokens(self) -> list[Token]:
        """The sentence's words, without white space."""
        return [self._doc[position] for position in self._positions]

    @classmethod
    def from_stored(cls, doc: Doc, parse: StoredParse, analysis: Analysis) -> DependencyTree:
        return cls(doc, parse, analysis)

    def to_string(self, format: str = "conllu") -> str:
        """In a treebank's format, or as a picture such as `svg`."""
        if format in PICTURE_FORMATS:
            return picture(self._with_own_links(), format)
        return "".join(formatted([self._as_sentence()], format))

    def to_image(self, format: str = "png") -> bytes:
        """The content of a `png` or `pdf` file."""
        return image([self._with_own_links()], format)

    def _repr_svg_(self) -> str:
        return self.to_string("svg")

    def _repr_html_(self) -> str:
        return scrolling(self._with_own_links())

    def _with_own_links(self) -> DependencySentence:
        """One of a Doc's several sentences is shown with the part of the translation that its links reach."""
        sentence, numbers = self._as_sentence(), {token: word for word, token in enumerate(self._positions)}
        links = [(numbers[token], target) for token, target in doc_links(self._doc) or () if token in numbers]
        if sentence.alignment or not links:
            return sentence
        first, last = min(target for _, target in links), max(target for _, target in links)
        whole = self._doc.user_data.get(TRANSLATION) or []
        return replace(
            sentence,
            translation=list(whole.split() if isinstance(whole, str) else whole)[first : last + 1],
            alignment=[(word, target - first) for word, target in links],
        )

    def _as_sentence(self, rows: Sequence[Sequence[int]] | None = None) -> DependencySentence:
        """`rows` has the `_COLUMNS` of all the Doc's tokens, for a caller that wants every sentence."""
        doc, positions = self._doc, self._positions
        own = [rows[position] for position in positions] if rows else map(_row, self.tokens)
        *columns, has_spaces = zip(*own, strict=True)
        words, lemmas, pos, token_tags, features = (texts(doc, column) for column in columns)
        ends = [*positions[1:], None]
        sentence = DependencySentence(
            words=words,
            # A parser that reads parts of speech has no tags of its own.
            tags=[
                "" if tag == coarse != fine else tag
                for tag, coarse, fine in zip(self.tags, pos, token_tags, strict=True)
            ],
            pos=pos if self.score is None else _parsed_pos(pos, self.tags, self.labels),
            features=["" if each == "_" else each for each in features],
            heads=list(self.heads),
            labels=["root" if label == SPACY_ROOT else label for label in self.labels],
            spaces=[
                bool(has_space) or position + 1 != end
                for has_space, position, end in zip(has_spaces, positions, ends, strict=True)
            ],
            lemmas=lemmas if any(lemmas) else None,
        )
        translation, links = doc.user_data.get(TRANSLATION), doc_links(doc)
        if len(words) < len(doc) or (translation is None and not links):
            return sentence
        translation = translation.split() if isinstance(translation, str) else translation
        return replace(sentence, translation=translation, alignment=links or None)

    def __str__(self) -> str:
        return self.to_string()


def dependency_sentences(doc: Doc) -> list[DependencySentence]:
    rows = doc.to_array(_COLUMNS).tolist()
    return [
        DependencyTree(doc, parse, parse.analyses[0])._as_sentence(rows) for parse in dependency_parses(doc)
    ]


def _row(token: Token) -> tuple[int, ...]:
    morph: Any = token.morph
    return token.orth, token.lemma, token.pos, token.tag, morph.key, len(token.whitespace_)


def _parsed_pos(given: list[str], tags: list[str], labels: list[str]) -> list[str]:
    """A parser's own tagger leaves none on the tokens, and only the tree tells an auxiliary from a verb."""
    if not any(given) and all(tag in PENN for tag in tags):
        given = [PENN[tag] for tag in tags]
    return [
        "AUX" if pos == "VERB" and label in _AUXILIARIES else pos
        for pos, label in zip(given, labels, strict=True)
    ]
