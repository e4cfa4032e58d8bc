"""LaTeX: phrases for the forest package, and arrows for tikz-dependency."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

from ..trees.gaps import has_gap
from ..trees.tree import Tree
from .arc_pictures import levelled
from .arcs import Arcs
from .svg import FONT_SIZE, printable
from .tree_pictures import layout

_MAX_INDENT = 30
_ROW_EMS = 2.6
_NODE_STYLE = "parent anchor=south, child anchor=north, inner sep=2pt, text height=1.6ex, text depth=0.3ex"
_SQUARE_EDGES = ",\n  edge path'={(!u.parent anchor) -- ++(0,-0.4em) -| (.child anchor)}"
_SMALL_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau "
    "upsilon varphi chi psi omega"
)
_CAPITAL_GREEK = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_MATHS = {
    **dict(zip("αβγδεζηθικλμνξπρςστυφχψω", _SMALL_GREEK.split(), strict=True)),
    **dict(zip("ΓΔΘΛΞΠΣΦΨΩ", _CAPITAL_GREEK.split(), strict=True)),
    **{"≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx", "∼": "sim", "∞": "infty"},
}
# These come out right in any font encoding.
_ESCAPES = str.maketrans(
    {
        **{char: f"\\{char}" for char in "$%&_#{}"},
        **{char: rf"\ensuremath{{\{name}}}" for char, name in _MATHS.items()},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\symbol{34}}",
        "−": r"\ensuremath{-}",
        "′": r"\ensuremath{'}",
    }
)
_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=,)(?=,)|(?<=[!?])(?=`)")

_PREAMBLE = r"""\documentclass[border=6pt,multi=parse]{standalone}
\usepackage{iftex}
\newenvironment{parse}{}{}
"""
_UNKNOWN_CHARACTERS = r"""% pdfLaTeX shows a character that it lacks as its number.
% With XeLaTeX or LuaLaTeX, choose a font that has it.
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand\orcode[2]{\ifcsname u8:\detokenize{#1}\endcsname\else
    \DeclareUnicodeCharacter{#2}{\fbox{\tiny U+#2}}\fi}
"""


def document(pictures: Sequence[str]) -> Iterator[str]:
    """A file that compiles as it is, to a page for each picture."""
    yield _PREAMBLE
    for environment, package in (("forest", "forest"), ("dependency", "tikz-dependency")):
        if any(each.startswith(rf"\begin{{{environment}}}") for each in pictures):
            yield f"\\usepackage{{{package}}}\n"
    if characters := sorted(char for char in set().union(*pictures) if not char.isascii()):
        yield _UNKNOWN_CHARACTERS
        yield from (f"  \\orcode{{{char}}}{{{ord(char):04X}}}\n" for char in characters)
        yield "\\fi\n"
    yield "\\begin{document}\n"
    yield from (f"\\begin{{parse}}%\n{each}%\n\\end{{parse}}\n" for each in pictures)
    yield "\\end{document}\n"


def forest(tree: Tree) -> str:
    placings = _placings(tree) if has_gap(tree) else {}
    parts = [f"\\begin{{forest}}\nfor tree={{{_NODE_STYLE}{_SQUARE_EDGES * bool(placings)}}}"]
    waiting: list[tuple[Tree | None, int]] = [(tree, 0)]  # None stands for a closing bracket.
    while waiting:
        node, depth = waiting.pop()
        if node is None:
            parts.append("]")
            continue
        of_node, of_word = placings.get(node, ("", ""))
        parts.append(f"\n{'  ' * min(depth, _MAX_INDENT)}[{_text(node.label)}{of_node}")
        if node.word is not None:
            parts.append(f" [{_text(node.word)}{of_word}]")
        waiting += [(None, depth), *((child, depth + 1) for child in reversed(node.children))]
    return "".join(parts) + "\n\\end{forest}"


def _placings(tree: Tree) -> dict[Tree, tuple[str, str]]:
    """The options of each node, and of any word under it. Unless told, forest keeps a phrase's words together."""
    xs, rows, _ = layout(tree)
    placings = {}
    for node, row in rows.items():
        of_node, of_word = (
            f", before drawing tree={{x={xs[node] / FONT_SIZE:.1f}em, y={each * _ROW_EMS:.1f}em}}"
            for each in (row, row - 1)
        )
        if node is not tree and node.parent and (passed := rows[node.parent] - row - 1):
            # So that a crossing does not look like a joint.
            rim = r"\draw[preaction={draw=white, line width=4pt}]"
            of_node += f", tikz={{{rim} (.north) -- ++(0,{passed * _ROW_EMS:.1f}em);}}"
        placings[node] = of_node, of_word
    return placings


def dependency(sentence: Arcs) -> str:
    rows = [list(map(_text, sentence.words))]
    if any(sentence.tags):
        rows.append([f"{{\\scriptsize {_text(tag)}}}" for tag in sentence.tags])
    lines = [r"\begin{dependency}", r"  \begin{deptext}[column sep=1.5em]"]
    lines += ["    " + r" \& ".join(map(_cell, row)) + r" \\" for row in rows]
    lines.append(r"  \end{deptext}")
    arcs = levelled(sentence)
    for (source, target, label), level in arcs:
        lines.append(
            rf"  \depedge[edge height={3 * level}ex]{{{source + 1}}}{{{target + 1}}}{{{_text(label)}}}"
        )
    top = 3 * max((level for _, level in arcs), default=0) + 4
    lines += [rf"  \deproot[edge height={top}ex]{{{root + 1}}}{{root}}" for root in sentence.roots]
    place = rf"[yshift=-4em]\wordref{{{len(rows)}}}{{1}}.base west"
    for number, word in enumerate(sentence.translation):
        lines.append(rf"  \node[anchor=base west] (t{number}) at ({place}) {{\strut {_text(word)}}};")
        place = f"[xshift=1em]t{number}.base east"
    for source, target in sentence.links:
        lines.append(rf"  \draw (\wordref{{{len(rows)}}}{{{source + 1}}}.south) -- (t{target}.north);")
    return "\n".join([*lines, r"\end{dependency}"])


def _cell(text: str) -> str:
    """tikz-dependency takes an escaped ampersand for the end of a word."""
    return text.replace(r"\&", r"\symbol{38}")


def _text(text: str) -> str:
    """In braces unless it is plain, since both packages give commas, brackets and equals signs a meaning."""
    if text.isascii() and text.isalnum():
        return text
    escaped = unicodedata.normalize("NFC", printable(text)).translate(_ESCAPES)
    return f"{{{_LIGATURE.sub('{}', escaped)}}}"
