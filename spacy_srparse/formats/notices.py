"""Telling the user what a reader has passed over, so that nothing is lost without a word."""

import warnings
from collections.abc import Sequence

MOST_NAMED = 20


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def passed_over(source: object, what: str, names: Sequence[object] = (), count: int = 0) -> None:
    """`count` is needed where `names` holds only the first few."""
    rest = max(count, len(names)) - len(names[:MOST_NAMED])
    listed = ", ".join(map(str, names[:MOST_NAMED])) + (f" and {rest:,} more" if rest else "")
    warnings.warn(f"{source}: passed over {what}{': ' * bool(names)}{listed}", stacklevel=2)


class Skipped:
    """Counts things of one kind as they stream by, and keeps the first few places."""

    def __init__(self, source: str, noun: str, reason: str) -> None:
        self._source, self._noun, self._reason = source, noun, reason
        self._places: list[object] = []
        self._count = 0

    def add(self, place: object) -> None:
        self._count += 1
        if self._count <= MOST_NAMED:
            self._places.append(place)

    def report(self) -> None:
        if self._count:
            what = f"{counted(self._count, self._noun)} {self._reason}"
            passed_over(self._source, what, self._places, self._count)
            self._places, self._count = [], 0
