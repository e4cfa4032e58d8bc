"""Sentence ids for a file that is being written, where no two may be the same."""

from __future__ import annotations

import re

_UNFIT = re.compile(r"[\s/]")  # CoNLL-U keeps the slash for parallel treebanks.


class DistinctNumbers:
    """Numbers that simply count up from 1 take no memory."""

    def __init__(self) -> None:
        self._next = 1  # All from 1 up to this one are taken.
        self._others: set[int] = set()

    def is_free(self, number: int) -> bool:
        return not 0 < number < self._next and number not in self._others

    def take(self, wanted: int | None) -> int:
        """That number if it is free, or else the first that is."""
        number = wanted if wanted is not None and self.is_free(wanted) else self._next
        self._others.add(number)
        while self._next in self._others:
            self._others.remove(self._next)
            self._next += 1
        return number


class DistinctNames:
    def __init__(self) -> None:
        self._numbers = DistinctNumbers()
        self._uses: dict[str, int] = {}

    def take(self, wanted: str) -> str:
        """That name, without white space. At its second use it ends in .2, and so on."""
        name = wanted = _UNFIT.sub("_", wanted)
        if name.isdecimal() and len(name) < 19 and name == str(int(name)):
            if self._numbers.is_free(int(name)):
                self._numbers.take(int(name))
                return name
            self._uses.setdefault(name, 1)
        while name in self._uses:
            self._uses[wanted] += 1
            name = f"{wanted}.{self._uses[wanted]}"
        self._uses[name] = 1
        return name
