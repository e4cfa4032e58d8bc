"""How parses are kept in a Doc: one record a sentence, in a Token extension on the sentence's first token.

A record is plain JSON data with relative offsets and string labels, so it survives DocBin, `Span.as_doc`
and `Doc.from_docs`. A checksum of the tokens tells when it no longer fits them.
docs/formats.md has the layout.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacy.attrs import DEP, HEAD, ORTH
from spacy.tokens import Doc, Span

from ..errors import NotParsedError, SrparseError, StaleParseError
from ..trees.analysis import Analysis
from .batch import SentenceTokens, has_bounds, token_table
from .corrections import corrected

RECORD_VERSION = 3  # 2 adds confidences, and 3 functions and `arcs`.

ARC_COLUMNS: Any = [HEAD, DEP]

_ORTH_COLUMN: Any = [ORTH]
_TEXTS: dict[int, str] = {}  # An id is a hash of its text. spaCy's own store decodes a word at each read.
_MAX_TEXTS = 50_000
_LITTLE_ENDIAN = np.dtype("<u8")


class StoredParse(NamedTuple):
    positions: Sequence[int]  # Of the words, in the Doc.
    ids: NDArray[np.uint64]  # Of their texts.
    analyses: list[Any]  # Best first.
    record: dict[str, Any]

    def words(self, doc: Doc) -> list[str]:
        return texts(doc, self.ids.tolist())


class RecordStore(NamedTuple):
    """The records of one kind of parser."""

    factory: str
    analysis_type: Any = Analysis  # A NamedTuple of JSON data, with the field `tags`.

    @property
    def extension(self) -> str:
        return _extension(self.factory)

    def write(self, sentence: SentenceTokens, analyses: Iterable[Any]) -> None:
        doc, offset, ids, skipped = sentence
        doc.user_data[self.key(offset)] = {
            "version": RECORD_VERSION,
            "length": len(ids),
            "checksum": checksum(ids),
            "skipped": skipped,
            "parses": [analysis._asdict() for analysis in analyses],
        }

    def clear(self, doc: Doc) -> None:
        for key in list(self._keys(doc)):
            del doc.user_data[key]

    def has_any(self, doc: Doc) -> bool:
        return bool(doc.user_data.get(self.key(0))) or any(self._keys(doc))

    def has_near(self, span: Span) -> bool:
        """Whether the span's first sentence has a record. Unlike `has_any`, it is quick in a long Doc too."""
        tokens = self.sentence_of(span) if len(span) else ()
        return any(span.doc.user_data.get(self.key(token.idx)) for token in tokens)

    def read(self, sentence: Span) -> StoredParse | None:
        """None for a sentence of white space alone."""
        parses = self._read_sentence(sentence)
        if len(parses) > 1:
            raise SrparseError(
                f"{sentence.text[:60]!r} was parsed as {len(parses)} sentences, and the Doc has lost their bounds. "
                "If it comes from a DocBin, save it with SENT_START among the attrs."
            )
        return parses[0] if parses else None

    def read_over(self, span: Span) -> list[StoredParse]:
        """Those of the sentences that a span touches."""
        parses: list[StoredParse] = []
        while len(span):
            sentence = self.sentence_of(span)
            parses += self._read_sentence(sentence)
            if sentence.end >= span.end:
                break
            span = span.doc[sentence.end : span.end]
        return parses

    def read_all(self, doc: Doc) -> list[StoredParse]:
        table = token_table(doc, 2)
        ids, marks = table[:, 0].copy(), [1, *table[1:, 1].tolist(), 1]
        parses, start = [], 0
        while start < len(ids):
            stop = marks.index(1, start + 1)
            parses += self._read(doc, start, doc[start].idx if start else 0, ids[start:stop])
            start = stop
        return parses

    def sentence_of(self, span: Span) -> Span:
        return span.sent if has_bounds(span.doc) else span.doc[:]

    def key(self, offset: int) -> Any:
        return "._.", _extension(self.factory), offset, None

    def _read_sentence(self, sentence: Span) -> list[StoredParse]:
        doc = sentence.doc
        if len(sentence) == len(doc):
            ids: Any = doc.to_array(_ORTH_COLUMN)
        else:
            ids = np.array([token.orth for token in sentence], np.uint64)
        return self._read(doc, sentence.start, sentence.start_char, ids)

    def _read(self, doc: Doc, start: int, offset: int, ids: NDArray[np.uint64]) -> list[StoredParse]:
        record = doc.user_data.get(self.key(offset))
        if record is not None and _fits(record, ids):
            return [self._opened(record, start, ids)]
        return self._read_pieces(doc[start : start + len(ids)], ids)

    def _read_pieces(self, sentence: Span, ids: NDArray[np.uint64]) -> list[StoredParse]:
        """Joining Docs, or saving them without SENT_START, leaves bounds unset and white space astray."""
        parses: list[StoredParse] = []
        start = 0
        while start < len(ids):
            token = sentence[start]
            record = sentence.doc.user_data.get(self.key(token.idx))
            may_start = not parses or token.is_sent_start is None
            if (
                record is not None
                and may_start
                and _fits(record, own := ids[start : start + record["length"]])
            ):
                parses.append(self._opened(record, token.i, own))
                start += len(own) or 1
            elif token.text.isspace():
                start += 1
            else:
                raise self._stale(sentence) if self.has_any(sentence.doc) else self._missing()
        return parses

    def _opened(self, record: dict[str, Any], start: int, ids: NDArray[np.uint64]) -> StoredParse:
        positions: Sequence[int] = range(start, start + len(ids))
        if record["skipped"]:
            skipped = set(record["skipped"])
            kept = [number for number in range(len(ids)) if number not in skipped]
            positions, ids = [start + number for number in kept], ids.take(kept)
        return StoredParse(
            positions, ids, [self.analysis_type(**parse) for parse in record["parses"]], record
        )

    def _keys(self, doc: Doc) -> Iterator[Any]:
        prefix = self.key(0)[:2]
        return (
            key
            for key, value in doc.user_data.items()
            if isinstance(key, tuple) and key[:2] == prefix and value
        )

    def _missing(self) -> SrparseError:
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


class DependencyStore(RecordStore):
    """A parse that was also written to its tokens follows their corrections.

    Its record then has `arcs`, a checksum of their heads and labels as written.
    """

    def read_all(self, doc: Doc) -> list[StoredParse]:
        parses, arcs = super().read_all(doc), doc.to_array(ARC_COLUMNS)
        return [parse if _has_same_arcs(parse, arcs) else self._corrected(doc, parse) for parse in parses]

    def is_on_tokens(self, doc: Doc) -> bool:
        return any("arcs" in doc.user_data[key] or _is_old(doc.user_data[key]) for key in self._keys(doc))

    def _read_sentence(self, sentence: Span) -> list[StoredParse]:
        return [self._corrected(sentence.doc, parse) for parse in super()._read_sentence(sentence)]

    def _corrected(self, doc: Doc, parse: StoredParse) -> StoredParse:
        if "arcs" not in parse.record and not (_is_old(parse.record) and _mostly_agree(doc, parse)):
            return parse
        analysis = corrected(doc, parse.positions, parse.analyses[0])
        if analysis is None:
            raise self._stale(doc[parse.positions[0] : parse.positions[-1] + 1])
        return parse if analysis is parse.analyses[0] else parse._replace(analyses=[analysis])


def texts(doc: Doc, ids: Sequence[int]) -> list[str]:
    """The strings of some of a Doc's attributes."""
    try:
        return list(map(_TEXTS.__getitem__, ids))
    except KeyError:
        if len(_TEXTS) > _MAX_TEXTS:
            _TEXTS.clear()
        strings: Any = doc.vocab.strings
        return [_TEXTS.get(each) or _TEXTS.setdefault(each, strings[each]) for each in ids]


def checksum(values: NDArray[np.uint64]) -> int:
    return zlib.crc32(np.ascontiguousarray(values, _LITTLE_ENDIAN).data)


def _fits(record: dict[str, Any], ids: NDArray[np.uint64]) -> bool:
    if record["version"] > RECORD_VERSION:
        raise SrparseError(
            f"This Doc's parses have format version {record['version']}, and this release reads up to "
            f"{RECORD_VERSION}. Upgrade spacy_srparse."
        )
    return record["length"] == len(ids) and record["checksum"] == checksum(ids)


def _has_same_arcs(parse: StoredParse, arcs: Any) -> bool:
    return parse.record.get("arcs") == checksum(arcs[parse.positions[0] : parse.positions[-1] + 1])


def _is_old(record: dict[str, Any]) -> bool:
    """Then it does not say whether its heads were written to the tokens."""
    return record["version"] < 3


def _mostly_agree(doc: Doc, parse: StoredParse) -> bool:
    """Another parser's labels, left on the tokens, differ by more than corrections do."""
    arcs = zip(parse.positions, parse.analyses[0].parents, parse.analyses[0].labels, strict=True)
    n_changed = sum(parent >= 0 and doc[position].dep_ != label for position, parent, label in arcs)
    return n_changed <= 1 + len(parse.positions) // 5


@cache
def _extension(factory: str) -> str:
    return f"{factory}_record"


CONSTITUENCY = RecordStore("sr_constituency")
DISCONTINUOUS = RecordStore("sr_discontinuous")
DEPENDENCY = DependencyStore("sr_dependency")
