"""A derivation as a table: the stack, the queue and the action at each step."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..formats.columns import aligned

SHOWN = 8  # Items of the stack, and of the queue.


class TraceStep(NamedTuple):
    stack: str
    queue: str
    action: str

    @classmethod
    def of(cls, stack: Sequence[str], words: Sequence[str], position: int, action: str) -> "TraceStep":
        """The top of the stack is on the right."""
        shown_stack = ["…"] * (len(stack) > SHOWN) + list(stack[-SHOWN:])
        shown_queue = [*words[position : position + SHOWN], *["…"] * (len(words) > position + SHOWN)]
        return cls(" ".join(shown_stack), " ".join(shown_queue), action)


def table(steps: Iterable[TraceStep]) -> str:
    rows = [(str(number), *step) for number, step in enumerate(steps, 1)]
    return "".join(f"{line}\n" for line in aligned([("step", *TraceStep._fields), *rows]))
