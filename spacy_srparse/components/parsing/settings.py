"""The settings that every parser has."""

from typing import Any, NamedTuple

from ...errors import SrparseError

_LIMITS = {"beam_width": 1024, "n_best": 1000, "n_threads": 1024, "max_tags": 64}


class CommonSettings(NamedTuple):
    """docs/api.md says what each is for. They become the component's attributes, which a user may change."""

    beam_width: int = 4
    n_best: int = 1
    n_threads: int = 1
    tagger: str | None = None
    max_tags: int = 3
    set_tags: bool = False
    revise_tags: bool = False
    tag_attr: str | None = None
    pretrained: str | None = "en"


def default_config(scorer: str, **own: Any) -> dict[str, Any]:
    return {**CommonSettings()._asdict(), "scorer": {"@scorers": f"spacy_srparse.{scorer}_scorer.v1"}, **own}


def check_limits(parser: Any) -> None:
    for setting, limit in _LIMITS.items():
        value = getattr(parser, setting)
        if not isinstance(value, int) or not 1 <= value <= limit:
            raise SrparseError(f"{parser.name}: {setting} must be a number from 1 to {limit}, not {value!r}.")
