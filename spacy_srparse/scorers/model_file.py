"""The envelope of a saved model: a signature, the format's version, a checksum, then MessagePack."""

import struct
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

import srsly

from ..errors import ModelError
from ..limits import MAX_UNPACKED_BYTES

FORMAT_VERSION = 3  # 2 adds networks, and 3 shared encoders and function tags.
_SIGNATURE = b"srparse\0"
_HEADER = struct.Struct("<8sII")

Model = TypeVar("Model")


def pack_model(kind: str, data: dict[str, Any]) -> bytes:
    payload = srsly.msgpack_dumps({"kind": kind, **data})
    return _HEADER.pack(_SIGNATURE, FORMAT_VERSION, zlib.crc32(payload)) + payload


def inflate(data: bytes) -> bytes:
    inflater = zlib.decompressobj()
    content = inflater.decompress(data, MAX_UNPACKED_BYTES)
    if not inflater.eof:
        raise ValueError(f"a part is cut short, or unpacks to over {MAX_UNPACKED_BYTES:,} bytes")
    return content


def unpack_model(content: bytes, kind: str, source: str, build: Callable[[dict[str, Any]], Model]) -> Model:
    if len(content) < _HEADER.size or not content.startswith(_SIGNATURE):
        raise ModelError(f"{source} is not a spacy_srparse model, or is cut short.")
    _, version, checksum = _HEADER.unpack_from(content)
    if version > FORMAT_VERSION:
        raise ModelError(
            f"{source} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
            "Upgrade spacy_srparse."
        )
    payload = content[_HEADER.size :]
    if zlib.crc32(payload) != checksum:
        raise ModelError(f"{source} is damaged or truncated: its checksum is wrong.")
    try:
        data = srsly.msgpack_loads(payload)
        if data["kind"] != kind:
            raise ValueError(f"it was saved by {data['kind']}")
        return build(data)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, zlib.error) as error:
        raise ModelError(f"{source} is no valid model for {kind}: {error}") from error
