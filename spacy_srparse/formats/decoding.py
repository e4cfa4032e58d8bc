"""From bytes to lines of text, for every reader: compression, encodings and line ends."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import sys
import warnings
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import BinaryIO, cast

from ..errors import FormatError
from ..limits import MAX_LINE_LENGTH
from .folders import data_files
from .notices import Skipped

StrPath = str | os.PathLike[str]
STANDARD_STREAM = "-"

_CHUNK_SIZE = 1 << 16
_GZIP_MAGIC = b"\x1f\x8b"
# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FILE_TYPES = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"%PDF-": "a PDF document",
    b"\xfd7zXZ\x00": "xz-compressed data",
    b"\x28\xb5\x2f\xfd": "zstd-compressed data",
}
# Control characters that no text has. Form feeds, terminal colours and the like are not among them.
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19]")
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_HTML_DECLARATION = re.compile(rb"""(?is)\s*<.{0,2000}?<meta\s[^>]{0,200}charset=["']?([\w.-]+)""")

# The decoder leaves this mark, a lone surrogate, for each byte that it cannot read.
_MARK_BASE = 0xDC00
_UNDECODED = re.compile("[\udc00-\udcff]")
_MARK_UNDECODED = "spacy_srparse.mark_undecoded"
# Windows-1252 leaves five bytes undefined; they keep their meaning in Latin-1.
_WINDOWS_1252 = {
    _MARK_BASE + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)
}


class NotTextError(FormatError):
    """A whole file is of another kind, such as a picture."""


def source_name(path: StrPath) -> str:
    """What messages call the file."""
    return "<stdin>" if path == STANDARD_STREAM else os.fspath(path)


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """Stream the lines of a file, of a folder's files, or of standard input for "-", without their ends.

    Gzip, UTF-8, UTF-16 and UTF-32 are detected. Bytes that are not UTF-8 are read as Windows-1252, with
    a warning. `encoding` overrules all guesses, though not a byte-order mark.
    """
    name = source_name(path)
    if encoding is not None:
        _check_encoding(encoding)
    if path != STANDARD_STREAM and Path(path).is_dir():
        yield from (line for file in data_files(Path(path)) for line in read_lines(file, encoding))
        return
    try:
        with ExitStack() as files:
            stream = (
                sys.stdin.buffer if path == STANDARD_STREAM else files.enter_context(Path(path).open("rb"))
            )
            head = stream.read(_CHUNK_SIZE)
            while head.startswith(_GZIP_MAGIC):
                stream = cast(BinaryIO, files.enter_context(gzip.open(_Rewound(head, stream))))
                head = stream.read(_CHUNK_SIZE)
            yield from _decode(head, stream, name, encoding)
    except EOFError:
        raise FormatError("the gzip data is truncated", name) from None
    except (gzip.BadGzipFile, zlib.error) as error:
        raise FormatError(f"the gzip data is damaged: {error}", name) from None
    except OSError as error:
        raise FormatError(f"cannot be read: {error.strerror or error}", name) from None


class _Rewound(io.RawIOBase):
    """A stream with the bytes already taken from it put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: BinaryIO) -> None:
        self._head = io.BytesIO(head)
        self._rest = rest

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        return self._head.read(size) or self._rest.read(size)


def _declared_encoding(head: bytes) -> str | None:
    """The legacy encoding that XML or HTML declares, unless the bytes show that it has been converted since."""
    match = _XML_DECLARATION.match(head) or _HTML_DECLARATION.match(head)
    if match is None or match[1].upper().startswith(b"UTF"):
        return None
    declared = match[1].decode()
    if match.re is _HTML_DECLARATION:
        # Pages are careless about it. Browsers pass over a name that they do not know, and widen these two.
        if not _is_encoding(declared):
            return None
        declared = "cp1252" if codecs.lookup(declared).name in ("ascii", "iso8859-1") else declared
    _check_encoding(declared)
    is_utf8 = not head.isascii() and "\ufffd" not in head.decode("utf-8", "replace")[:-1]
    return None if is_utf8 else declared


def _decode(head: bytes, rest: BinaryIO, name: str, encoding: str | None) -> Iterator[str]:
    for magic, file_type in _OTHER_FILE_TYPES.items():
        if head.startswith(magic):
            raise NotTextError(f"this is {file_type}, not text; extract the text first", name)
    marked = next((codec for mark, codec in _BYTE_ORDER_MARKS.items() if head.startswith(mark)), None)
    known = marked or encoding or _wide_encoding(head) or _declared_encoding(head)
    if known and (family := codecs.lookup(known).name) in ("utf-16", "utf-32"):
        # These two names leave the byte order to a mark, and the file has none.
        known = _wide_encoding(head) or f"{family}-le"
    # Junk should be an error, and not a warning about its encoding first.
    if not known and _is_binary(head.decode("latin-1")):
        raise NotTextError("this is binary data, not text; if it is text, give its --encoding", name)

    chunks = chain([head], iter(lambda: rest.read(_CHUNK_SIZE), b""))
    warned, stray = False, Skipped(name, "stray control character", "by line")
    for number, line in enumerate(_split_lines(chunks, known or "utf-8", name), 1):
        if control := _CONTROL.search(line):
            line, n_found = _CONTROL.subn("", line)
            if n_found > 8 + len(line) // 20:
                raise FormatError(f"binary data, not text (character {ord(control[0]):#04x})", name, number)
            for _ in range(n_found):
                stray.add(number)
        if not line.isascii() and (undecoded := _UNDECODED.search(line)):
            fault = f"the byte {ord(undecoded[0]) - _MARK_BASE:#04x} is not"
            if known:
                raise FormatError(
                    f"{fault} valid {known}; the file is damaged or needs another --encoding", name, number
                )
            if not warned:
                warnings.warn(
                    f"{name}:{number}: {fault} UTF-8, so it is read as Windows-1252; if that is wrong, give --encoding",
                    stacklevel=2,
                )
                warned = True
            line = line.translate(_WINDOWS_1252)
        # Files joined end to end keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        yield line.lstrip("\ufeff").rstrip("\x1a")
    stray.report()


def _is_binary(text: str) -> bool:
    """Scraped text has a stray control character here and there. Random bytes have one in 13."""
    return len(_CONTROL.findall(text)) > 3 + len(text) // 50


def _split_lines(chunks: Iterable[bytes], encoding: str, name: str) -> Iterator[str]:
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(_MARK_UNDECODED), True)
    unfinished: list[str] = []
    length = 0
    for chunk in chain(chunks, [b""]):
        *lines, remainder = decoder.decode(chunk, final=not chunk).split("\n")
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished.clear()
            yield from lines
        unfinished.append(remainder)
        length = len(remainder) + (0 if lines else length)
        if length > MAX_LINE_LENGTH:
            raise FormatError(f"a line is longer than {MAX_LINE_LENGTH:,} characters; break it up", name)
    if last_line := "".join(unfinished):
        yield last_line


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 with no byte-order mark, told by the zero bytes of its ASCII characters."""
    if b"\0" not in head:
        return None
    ascii_counts = {}
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(head)
        except UnicodeDecodeError:
            continue
        ascii_count = len(text.encode("ascii", "ignore"))
        # A stray zero byte in narrow text also makes one such character, hence the least share.
        if ascii_count > len(text) / 10 and not _is_binary(text):
            ascii_counts[encoding] = ascii_count
    return max(ascii_counts, key=ascii_counts.__getitem__, default=None)


def _is_encoding(name: str) -> bool:
    try:
        "".encode(name)
    except (LookupError, UnicodeError):
        return False
    return True


def _check_encoding(encoding: str) -> None:
    if not _is_encoding(encoding):
        raise FormatError(f"Unknown text encoding {encoding!r}; try utf-8, latin-1 or cp1252")


def _mark_undecoded(error: UnicodeError) -> tuple[str, int]:
    """Like `surrogateescape`, which fails on the bytes below 128 that UTF-16 can stumble over."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return "".join(chr(_MARK_BASE + byte) for byte in error.object[error.start : error.end]), error.end


codecs.register_error(_MARK_UNDECODED, _mark_undecoded)
