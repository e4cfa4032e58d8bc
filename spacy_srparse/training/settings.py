"""Settings from a config section, with errors that name the setting."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, TypeVar

from ..errors import SrparseError

Settings = TypeVar("Settings")


def make_settings(kind: type[Settings], given: Mapping[str, Any], owner: str) -> Settings:
    """`kind` is a dataclass whose fields all have defaults."""
    defaults = {field.name: field.default for field in fields(kind)}  # type: ignore[arg-type]
    for name, value in given.items():
        if name not in defaults:
            raise SrparseError(
                f"{owner} has no training setting {name!r}. Did you mean one of: {', '.join(defaults)}?"
            )
        expected = type(defaults[name])
        if not isinstance(value, (int, float) if expected is float else expected):
            raise SrparseError(f"{owner}: {name} must be of type {expected.__name__}, not {value!r}.")
    return kind(**given)
