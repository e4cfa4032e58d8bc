"""Pictures of trees, dependencies and relations: as text for a terminal, SVG, HTML, LaTeX, PNG or PDF."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import FormatError
from ..trees.tree import Tree
from . import arc_pictures, images, latex, svg, tree_pictures
from .arcs import arcs_of

IMAGE_FORMATS = ("png", "pdf")  # These are bytes.
PICTURE_FORMATS = ("text", "svg", "html", "latex", *IMAGE_FORMATS)

_PAGE = """<!DOCTYPE html>
<html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Parses</title>
<style>body{font-family:sans-serif;margin:2em;background:#fff;color:#222}figure{margin:0 0 2.5em}\
figcaption{margin-bottom:.5em;max-width:60em}figcaption b{color:#777;font-weight:normal}</style></head><body>
"""


def draw(sentences: Iterable[Any], format: str) -> Iterator[str]:
    """One document of all the sentences, in parts."""
    if format == "text":
        for sentence in sentences:
            is_tree = _is_tree(sentence)
            yield (
                tree_pictures.as_text(sentence) if is_tree else arc_pictures.as_text(arcs_of(sentence))
            ) + "\n\n"
    elif format == "svg":
        yield svg.stacked(list(map(_picture, sentences))).to_svg() + "\n"
    elif format == "latex":
        pictures = list(map(_latex, sentences))
        if not pictures:
            raise FormatError("There is no sentence to draw.")
        yield from latex.document(pictures)
    else:
        yield _PAGE
        for number, sentence in enumerate(sentences, 1):
            words = [leaf.word or "" for leaf in sentence.leaves()] if _is_tree(sentence) else sentence.words
            caption = f"<figcaption><b>{number}.</b> {svg.escape(' '.join(words))}</figcaption>"
            yield f"<figure>{caption}{scrolling(sentence)}</figure>\n"
        yield "</body></html>\n"


def picture(sentence: Any, format: str) -> str:
    """In LaTeX, only the environment, for a document of the user's."""
    if format in IMAGE_FORMATS:
        raise FormatError(f"A {format.upper()} picture is no string: use to_image({format!r}).")
    return _latex(sentence) if format == "latex" else "".join(draw([sentence], format)).rstrip("\n")


def image(sentences: Iterable[Any], format: str) -> bytes:
    if format not in IMAGE_FORMATS:
        raise FormatError(f"An image is png or pdf, not {format!r}. to_string() gives the other formats.")
    return images.rendered(map(_picture, sentences), format)


def scrolling(sentence: Any) -> str:
    """HTML in which a long sentence keeps its size."""
    return f'<div style="overflow-x:auto">{_picture(sentence).to_svg()}</div>'


def _is_tree(sentence: Any) -> bool:
    if isinstance(sentence, Tree) and not (sentence.children or sentence.is_leaf):
        raise FormatError.at(
            (sentence.info or {}).get("source"), "this parse failed, and has no words to draw"
        )
    return isinstance(sentence, Tree)


def _latex(sentence: Any) -> str:
    return latex.forest(sentence) if _is_tree(sentence) else latex.dependency(arcs_of(sentence))


def _picture(sentence: Any) -> svg.Picture:
    return (
        tree_pictures.as_picture(sentence)
        if _is_tree(sentence)
        else arc_pictures.as_picture(arcs_of(sentence))
    )
