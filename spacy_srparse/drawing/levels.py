"""Keeping lines apart: levels for ranges that overlap, and box-drawing characters for lines that meet."""

from collections import defaultdict

UP, DOWN, LEFT, RIGHT = 1, 2, 4, 8
_BOXES = " │││─┘┐┤─└┌├─┴┬┼"


class Levels:
    def __init__(self) -> None:
        self._taken: dict[int, int] = defaultdict(int)  # A bit for each place.

    def take(self, first: int, last: int, lowest: int) -> int:
        """The first level from `lowest` on where these places are free."""
        places, level = (2 << last) - (1 << first), lowest
        while self._taken[level] & places:
            level += 1
        self._taken[level] |= places
        return level


def box(directions: int) -> str:
    return _BOXES[directions]
