"""Registering an extension, whose name spaCy shares among all packages."""

import warnings
from collections.abc import Callable
from typing import Any

_PACKAGE = __name__.partition(".")[0]


def set_getter(holder: Any, name: str, getter: Callable[[Any], Any]) -> None:
    """`holder` is Doc, Span or Token."""
    if holder.has_extension(name) and not _is_ours(holder.get_extension(name)[2]):
        warnings.warn(
            f"{_PACKAGE} replaces the extension {holder.__name__}._.{name}, which other code has registered. "
            "To keep that one, give it another name, or register it again afterwards with force=True.",
            stacklevel=2,
        )
    holder.set_extension(name, getter=getter, force=True)


def _is_ours(getter: Any) -> bool:
    module = getattr(getattr(getter, "func", getter), "__module__", None) or ""
    return module.partition(".")[0] == _PACKAGE
