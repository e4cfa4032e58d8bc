"""Writing text so that a failure leaves no partial file."""

from __future__ import annotations

import gzip
import io
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from ..errors import FormatError
from .decoding import STANDARD_STREAM, StrPath


@contextmanager
def atomic_output(path: StrPath) -> Iterator[TextIO]:
    """A UTF-8 stream whose text appears at `path` only once the block has succeeded.

    A name that ends in .gz is compressed. Standard output ("-"), pipes and devices cannot be replaced,
    so they are written as the text comes.
    """
    if path == STANDARD_STREAM:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        yield sys.stdout
        sys.stdout.flush()
        return

    given = Path(path)
    compress = given.suffix.lower() == ".gz"
    if given.exists() and not given.is_file():
        with _open(given, compress, given) as stream:
            yield stream
        return

    # Resolved, so that a symbolic link stays a link.
    target = given.resolve()
    draft = target.with_name(f".srparse-{secrets.token_hex(8)}.tmp")
    stream = _open(draft, compress, given)
    try:
        with stream:
            if target.exists():
                shutil.copymode(target, draft)
            yield stream
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _open(path: Path, compress: bool, name: Path) -> TextIO:
    try:
        if compress:
            return gzip.open(path, "wt", encoding="utf-8", newline="\n")
        return path.open("w", encoding="utf-8", newline="\n")
    except OSError as error:
        raise FormatError(f"cannot be written: {error.strerror or error}", name) from None


def atomic_bytes(path: StrPath, data: bytes) -> None:
    with atomic_output(path) as stream:
        stream.buffer.write(data)
