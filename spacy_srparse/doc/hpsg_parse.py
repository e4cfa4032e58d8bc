"""What `doc._.hpsg` and `sent._.hpsg` give: a view of one sentence's record."""

from __future__ import annotations

from typing import NamedTuple

from spacy.tokens import Doc, Token

from ..drawing import PICTURE_FORMATS, image, picture, scrolling
from ..formats import formatted
from ..parsers.hpsg.analysis import HpsgAnalysis
from ..parsers.hpsg.display import Sign
from ..trees.tree import ROOT, Tree
from .records import RecordStore, StoredParse

HPSG = RecordStore("sr_hpsg", HpsgAnalysis)


class Relation(NamedTuple):
    type: str
    predicate: Token
    role: str
    argument: Token


class Overwrite(NamedTuple):
    """At `path` in the non-head daughter of `schema`, the type `lost` gave way to `kept`."""

    schema: str
    path: str
    kept: str
    lost: str


class HpsgParse:
    """tokens  The sentence's words, without white space.
    status  `sentential`, `non-sentential` or `dead-end`.
    score   The log-probability of the derivation.
    """

    def __init__(self, tokens: list[Token], analysis: HpsgAnalysis) -> None:
        self.tokens, self._analysis = tokens, analysis
        self.status, self.score = self._analysis.status, self._analysis.score

    @classmethod
    def from_stored(cls, doc: Doc, stored: StoredParse, analysis: HpsgAnalysis) -> HpsgParse:
        return cls([doc[position] for position in stored.positions], analysis)

    @property
    def _words(self) -> list[str]:
        return [token.text for token in self.tokens]

    @property
    def relations(self) -> list[Relation]:
        """Who did what to whom: one for each argument of each predicate."""
        return [
            Relation(kind, self.tokens[predicate], role, self.tokens[argument])
            for kind, predicate, role, argument in self._analysis.relations
        ]

    @property
    def overwrites(self) -> list[Overwrite]:
        """The clashes that default unification settled."""
        return [Overwrite(*each) for each in self._analysis.named_overwrites()]

    @property
    def derivation(self) -> Tree:
        """Schemata over lexical entries. The root has one child, or at a dead end one for each fragment."""
        stack: list[Tree] = []
        words = enumerate(self._words)
        for step, arity in zip(self._analysis.steps, self._analysis.arities, strict=True):
            if arity:
                stack[-arity:] = [Tree(step, stack[-arity:])]
            else:
                index, word = next(words)
                stack.append(Tree(step, word=word, index=index))
        return Tree(ROOT, stack)

    @property
    def signs(self) -> list[Sign]:
        """One for each child of the derivation's root."""
        words = self._words
        return [Sign.from_record(graph, pairs, words) for graph, pairs in self._analysis.signs]

    @property
    def sign(self) -> Sign:
        """The sentence's, or at a dead end the longest fragment's."""
        starts = [child.index for child in self.derivation.children]
        lengths = [stop - start for start, stop in zip(starts, [*starts[1:], len(self.tokens)], strict=True)]
        return self.signs[lengths.index(max(lengths))]

    def to_string(self, format: str = "table") -> str:
        """`table`, `jsonl`, `avm` (the signs as matrices), or a picture of the relations, such as `svg`."""
        if format == "avm":
            return "\n".join(map(str, self.signs))
        sentence = self._analysis.as_sentence(self._words)
        return (
            picture(sentence, format)
            if format in PICTURE_FORMATS
            else "".join(formatted([sentence], format)).strip()
        )

    def __repr__(self) -> str:
        return self.to_string()

    def to_image(self, format: str = "png") -> bytes:
        """The content of a `png` or `pdf` file."""
        return image([self._analysis.as_sentence(self._words)], format)

    def _repr_svg_(self) -> str:
        return self.to_string("svg")

    def _repr_html_(self) -> str:
        return scrolling(self._analysis.as_sentence(self._words))
