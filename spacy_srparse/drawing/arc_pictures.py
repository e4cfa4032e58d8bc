"""Arrows between words, the short ones nearest, and any translation with its links."""

from __future__ import annotations

from collections import defaultdict

from ..formats.columns import aligned
from .arcs import Arc, Arcs
from .levels import DOWN, LEFT, RIGHT, UP, box
from .svg import ACCENT, FAINT, MARGIN, Picture, centres, printable, text_width

_LEVEL_HEIGHT = 22
_LABEL_SIZE = 11
_PADDING = 16
_LINK_HEIGHT = 56
_LINK_COLOUR = "#c64600"


def as_text(sentence: Arcs) -> str:
    """A word a line, with the word that each arrow comes from."""
    words = list(map(printable, sentence.words))
    grid: list[dict[int, int]] = [defaultdict(int) for _ in words]
    incoming: list[list[Arc]] = [[] for _ in words]
    for arc, level in levelled(sentence):
        top, bottom = sorted(arc[:2])
        incoming[arc.target].append(arc)
        for row in range(top, bottom + 1):
            grid[row][level] |= UP * (row > top) | DOWN * (row < bottom) | RIGHT * (row in (top, bottom))
        for row in (top, bottom):
            for inner in range(level):
                grid[row][inner] |= LEFT | RIGHT
    height, rows = max((max(row, default=0) for row in grid), default=0), []
    translated: dict[int, list[str]] = defaultdict(list)
    for source, target in sorted(sentence.links):
        translated[source].append(sentence.translation[target])
    for index, (word, tag, arcs) in enumerate(zip(words, sentence.tags, incoming, strict=True)):
        lines = "".join(box(grid[index][level]) for level in range(height, 0, -1))
        labels = [f"{arc.label} of {words[arc.source]}" for arc in arcs]
        row_text = (
            word,
            tag,
            ", ".join(labels) or "root" * (index in sentence.roots),
            " ".join(translated[index]),
        )
        rows.append((lines + (">" if arcs else box(grid[index][0])), *map(printable, row_text)))
    return "\n".join(aligned(rows))


def as_picture(sentence: Arcs) -> Picture:
    arcs = levelled(sentence)
    ends: list[list[tuple[bool, int, int]]] = [
        [] for _ in sentence.words
    ]  # At each word, from left to right.
    for number, ((source, target, _), level) in enumerate(arcs):
        for end, other in ((source, target), (target, source)):
            ends[end].append((other > end, -level if other > end else level, number))
    for root in sentence.roots:
        ends[root].append((False, len(arcs) + 1, -1))
    widths = [
        max(text_width(word), text_width(tag, _LABEL_SIZE), 7 * len(own)) + _PADDING
        for word, tag, own in zip(sentence.words, sentence.tags, ends, strict=True)
    ]
    for (source, target, label), _ in arcs:
        first, last = sorted((source, target))
        if last - first < 4:  # Room for its label.
            room = sum(widths[first : last + 1]) - (widths[first] + widths[last]) / 2
            lack = text_width(label, _LABEL_SIZE) + 3.5 * (len(ends[first]) + len(ends[last])) - room
            widths[target] += 2 * max(0, lack)
    middles = centres(widths)
    xs = {
        (word, number): middles[word] + 7 * (place - (len(own) - 1) / 2)
        for word, own in enumerate(ends)
        for place, (_, _, number) in enumerate(sorted(own))
    }
    base = MARGIN + 10 + _LEVEL_HEIGHT * (max((level for _, level in arcs), default=0) + bool(sentence.roots))
    picture = Picture(sum(widths) + 2 * MARGIN, base + 34 + MARGIN)
    for number, ((source, target, label), level) in enumerate(arcs):
        start, stop, top = round(xs[source, number]), round(xs[target, number]), base - _LEVEL_HEIGHT * level
        bend = 6 if start < stop else -6
        picture.line(
            f"M{start} {base}V{top + 6}q0 -6 {bend} -6H{stop - bend}q{bend} 0 {bend} 6V{base}m-3 -6l3 6l3 -6"
        )
        picture.text((start + stop) / 2, top - 4, label, ACCENT, _LABEL_SIZE)
    for root in sentence.roots:
        picture.line(f"M{xs[root, -1]:.0f} {MARGIN + 14}V{base}m-3 -6l3 6l3 -6")
        picture.text(xs[root, -1], MARGIN + 10, "root", ACCENT, _LABEL_SIZE)
    for x, word, tag in zip(middles, sentence.words, sentence.tags, strict=True):
        picture.text(x, base + 17, word)
        picture.text(x, base + 32, tag, FAINT, _LABEL_SIZE)
    if sentence.translation:
        _add_translation(picture, sentence, middles, base + 38)
    return picture


def levelled(sentence: Arcs) -> list[tuple[Arc, int]]:
    """Each arc with a level above those of the shorter arcs that it meets."""
    heights = [0] * len(sentence.words)  # The highest arc so far between each word and the next.
    arcs = []
    for arc in sorted(sentence.arcs, key=lambda arc: abs(arc.source - arc.target)):
        start, stop = sorted(arc[:2])
        level = max(heights[start:stop], default=0) + 1
        heights[start:stop] = [level] * (stop - start)
        arcs.append((arc, level))
    return arcs


def _add_translation(picture: Picture, sentence: Arcs, middles: list[float], top: float) -> None:
    widths = [text_width(word) + _PADDING for word in sentence.translation]
    stretch = min(2, max(1, (picture.width - 2 * MARGIN) / sum(widths)))
    targets = centres([stretch * width for width in widths])
    for x, word in zip(targets, sentence.translation, strict=True):
        picture.text(x, top + _LINK_HEIGHT + 16, word)
    for source, target in sentence.links:
        picture.line(f"M{middles[source]:.0f} {top}L{targets[target]:.0f} {top + _LINK_HEIGHT}", _LINK_COLOUR)
    picture.width = max(picture.width, stretch * sum(widths) + 2 * MARGIN)
    picture.height = top + _LINK_HEIGHT + 20 + MARGIN
