"""How parses are kept in a Doc: one record a sentence, in a Token extension on the sentence's first token.

A record is plain JSON data with relative offsets and string labels, so it survives DocBin, `Span.as_doc`
and `Doc.from_docs`. A checksum of the tokens tells when it no longer fits them.
docs/formats.md has the layout.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacy.tokens import Doc, Span

from ..errors import NotParsedError, SrparseError, StaleParseError
from ..trees.analysis import Analysis
from .batch import SentenceTokens, has_bounds, token_table

RECORD_VERSION = 2  # 2 adds confidences.

_TEXTS: dict[int, str] = {}  # An id is a hash of its text. spaCy's own store decodes a word at each read.
_MAX_TEXTS = 50_000
_LITTLE_ENDIAN = np.dtype("<u8")


class StoredParse(NamedTuple):
    positions: Sequence[int]  # Of the words, in the Doc.
    ids: NDArray[np.uint64]  # Of their texts.
    analyses: list[Any]  # Best first.
    record: dict[str, Any]

    def words(self, doc: Doc) -> list[str]:
        ids = self.ids.tolist()
        words: list[Any] = list(map(_TEXTS.get, ids))
        if not all(words):
            strings: Any = doc.vocab.strings
            if len(_TEXTS) > _MAX_TEXTS:
                _TEXTS.clear()
            for index, word in enumerate(words):
                if word is None:
                    words[index] = _TEXTS[ids[index]] = strings[ids[index]]
        return words


class RecordStore(NamedTuple):
    """The records of one kind of parser."""

    factory: str
    analysis_type: Any = Analysis  # A NamedTuple of JSON data, with the field `tags`.

    @property
    def extension(self) -> str:
        return _extension(self.factory)

    def write(self, sentence: SentenceTokens, analyses: Iterable[Any]) -> None:
        fields = self.analysis_type._fields
        sentence.doc.user_data[self._key(sentence.offset)] = {
            "version": RECORD_VERSION,
            "length": len(sentence.ids),
            "checksum": _checksum(sentence.ids),
            "skipped": sentence.skipped,
            "parses": [dict(zip(fields, analysis, strict=False)) for analysis in analyses],
        }

    def clear(self, doc: Doc) -> None:
        for key in self._keys(doc):
            del doc.user_data[key]

    def has_any(self, doc: Doc) -> bool:
        return bool(self._keys(doc))

    def read(self, sentence: Span) -> StoredParse | None:
        """None for a sentence of white space alone."""
        ids = np.array([token.orth for token in sentence], np.uint64)
        return self._read(sentence.doc, sentence.start, sentence.start_char, ids)

    def read_over(self, span: Span) -> list[StoredParse]:
        """Those of the sentences that a span touches."""
        parses, start = [], span.start
        while start < span.end:
            sentence = self.sentence_of(span.doc[start : start + 1])
            parses.append(self.read(sentence))
            start = sentence.end
        return [parse for parse in parses if parse]

    def read_all(self, doc: Doc) -> list[StoredParse]:
        table = token_table(doc, 2)
        marks = [1, *table[1:, 1].tolist(), 1]
        parses, start = [], 0
        while start < len(table):
            stop = marks.index(1, start + 1)
            if parse := self._read(doc, start, doc[start].idx if start else 0, table[start:stop, 0]):
                parses.append(parse)
            start = stop
        return parses

    def _read(self, doc: Doc, start: int, offset: int, ids: NDArray[np.uint64]) -> StoredParse | None:
        record = doc.user_data.get(self._key(offset))
        if record is None:
            if not doc[start : start + len(ids)].text.strip():
                return None
            raise self._missing(doc[start : start + len(ids)])
        if record["version"] > RECORD_VERSION:
            raise SrparseError(
                f"This Doc's parses have format version {record['version']}, and this release reads up to "
                f"{RECORD_VERSION}. Upgrade spacy_srparse."
            )
        if record["length"] != len(ids) or record["checksum"] != _checksum(ids):
            raise self._stale(doc[start : start + len(ids)])
        positions: Sequence[int] = range(start, start + len(ids))
        if skipped := record["skipped"]:
            positions, ids = np.delete(positions, skipped).tolist(), np.delete(ids, skipped)
        return StoredParse(
            positions, ids, [self.analysis_type(**parse) for parse in record["parses"]], record
        )

    def sentence_of(self, span: Span) -> Span:
        return span.sent if has_bounds(span.doc) else span.doc[:]

    def _key(self, offset: int) -> Any:
        return "._.", _extension(self.factory), offset, None

    def _keys(self, doc: Doc) -> list[Any]:
        prefix = self._key(0)[:2]
        return [
            key
            for key, value in doc.user_data.items()
            if isinstance(key, tuple) and key[:2] == prefix and value
        ]

    def _missing(self, sentence: Span) -> SrparseError:
        if self.has_any(sentence.doc):
            return self._stale(sentence)
        return NotParsedError(
            f"This Doc has no parse from {self.factory}. Add it with nlp.add_pipe({self.factory!r}); "
            "if the Doc comes from a DocBin, save it with store_user_data=True, and if from a Span, "
            "use as_doc(copy_user_data=True)."
        )

    def _stale(self, sentence: Span) -> SrparseError:
        return StaleParseError(
            f"The parse of {sentence.text[:60]!r} is stale: tokens or sentence bounds have changed since "
            f"{self.factory} ran. Run it on the Doc again."
        )


@cache
def _extension(factory: str) -> str:
    return f"{factory}_record"


def _checksum(ids: NDArray[np.uint64]) -> int:
    return zlib.crc32(ids.astype(_LITTLE_ENDIAN).tobytes())


CONSTITUENCY = RecordStore("sr_constituency")
DISCONTINUOUS = RecordStore("sr_discontinuous")
DEPENDENCY = RecordStore("sr_dependency")
