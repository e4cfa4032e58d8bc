"""Phrase structure, with the words in their order, so that the branches of a gapped phrase cross."""

from __future__ import annotations

from collections import defaultdict

from ..formats.columns import cells
from ..trees.gaps import has_gap
from ..trees.tree import Tree
from .levels import Levels
from .svg import ACCENT, FAINT, MARGIN, PAPER, Picture, centres, printable, text_width

_ROW_HEIGHT = 38
_TAG_SIZE = 11
_PADDING = 12


def as_text(tree: Tree) -> str:
    """Sideways, a word a line, so that no sentence is too long for the terminal. A phrase is on its first word's."""
    rows = {leaf: row for row, leaf in enumerate(tree.leaves())}
    for node in tree.postorder():
        rows.setdefault(node, rows[node.children[0]] if node.children else 0)
    levels, columns = Levels(), {tree: 0}
    on_row: dict[int, dict[int, Tree]] = defaultdict(dict)  # The phrases whose branch a row has, by column.
    for node in tree.subtrees():
        if node.children:
            first, last = rows[node], rows[node.children[-1]]
            columns[node] = levels.take(first, last, 0 if node is tree else columns[node.parent or tree] + 1)
            for row in range(first, last + 1):
                on_row[row][columns[node]] = node
    widths: dict[int, int] = defaultdict(int)
    for node, column in columns.items():
        widths[column] = max(widths[column], cells(node.label))
    return "\n".join(_text_row(leaf, tree, on_row[rows[leaf]], widths) for leaf in tree.leaves())


def _text_row(leaf: Tree, tree: Tree, phrases: dict[int, Tree], widths: dict[int, int]) -> str:
    top = leaf  # The highest node that starts on this row.
    while top is not tree and top.parent and top.parent.children[0] is top:
        top = top.parent
    line, fill = "", " "
    for column in range(max(phrases, default=-1) + 1):
        node, width = phrases.get(column), widths[column]
        if node is None:
            line += fill * (width + 3) + " "
        elif node.index == leaf.index:
            label = printable(node.label)
            line += f"{label} {'─' * (width - cells(label))}{'┬' if len(node.children) > 1 else '─'}─ "
            fill = "─"
        elif node is top.parent:
            line += fill * (width + 1) + ("└─ " if top is node.children[-1] else "├─ ")
            fill = "─"
        else:
            line += fill * (width + 1) + "│" + fill + " "
    return f"{line.replace('─ ─', '───')}{printable(leaf.label)} {printable(leaf.word or '')}"


def layout(tree: Tree) -> tuple[dict[Tree, float], dict[Tree, int], float]:
    """Each node's x, its row from the tags upwards, and the whole width.

    Where there are gaps, each phrase stands over one of its words, so that no line runs through a label.
    """
    leaves, nodes, is_gapped = tree.leaves(), tree.postorder(), has_gap(tree)
    columns = {leaf: column for column, leaf in enumerate(leaves)}
    widths = [
        max(text_width(leaf.word or ""), text_width(leaf.label, _TAG_SIZE)) + _PADDING for leaf in leaves
    ]
    levels, rows = Levels(), dict.fromkeys(leaves, 0)
    for node in nodes:
        if node.children:
            below = sorted(columns[child] for child in node.children)
            columns[node] = column = below[(len(below) - 1) // 2]
            widths[column] = max(widths[column], text_width(node.label) + _PADDING)
            lowest = 1 + max(rows[child] for child in node.children)
            rows[node] = levels.take(below[0], below[-1], lowest) if is_gapped else lowest
    middles, xs = centres(widths), {}
    for node in nodes:
        xs[node] = middles[columns[node]]
        if len(node.children) % 2 == 0 and node.children and not is_gapped:
            half = len(node.children) // 2
            xs[node] = (xs[node.children[half - 1]] + xs[node.children[half]]) / 2
        elif node.children and not is_gapped:
            xs[node] = xs[node.children[len(node.children) // 2]]
    return xs, rows, sum(widths) + 2 * MARGIN


def as_picture(tree: Tree) -> Picture:
    nodes, is_gapped = tree.postorder(), has_gap(tree)
    xs, rows, width = layout(tree)
    picture = Picture(width, rows[tree] * _ROW_HEIGHT + 2 * MARGIN + 34)
    ys = {node: MARGIN + 11 + (rows[tree] - row) * _ROW_HEIGHT for node, row in rows.items()}
    for node in nodes:
        x, y = xs[node], ys[node]
        if node.children:
            ends = [xs[child] for child in node.children]
            picture.line(f"M{min(ends):.0f} {y + 14}H{max(ends):.0f}")
            picture.text(x, y, node.label, ACCENT)
        else:
            picture.text(x, y, node.label, FAINT, _TAG_SIZE)
            picture.text(x, y + 19, node.word or "")
    for node in nodes:
        if node.children:
            picture.line(f"M{xs[node]:.0f} {ys[node] + 5}v9")
            for child in node.children:
                if (
                    is_gapped and rows[node] - rows[child] > 1
                ):  # So that a crossing does not look like a joint.
                    picture.line(f"M{xs[child]:.0f} {ys[node] + 20}V{ys[child] - 16}", PAPER, 7)
                picture.line(f"M{xs[child]:.0f} {ys[node] + 14}V{ys[child] - 14}")
    return picture
