"""Trees from files, as the same nodes that parsed Docs give."""

from __future__ import annotations

from collections.abc import Iterator

from spacy.language import BaseDefaults
from spacy.vocab import create_vocab

from .doc.phrases.constituent import Constituent, as_constituent
from .doc.phrases.finding import phrase_trees
from .errors import FormatError
from .formats import read_treebank
from .formats.decoding import StrPath, source_name
from .formats.notices import Skipped
from .training.corpus import doc_bin_files, read_doc_bins
from .trees import cleaning
from .trees.tree import Tree


def read_trees(
    path: StrPath, format: str | None = None, *, encoding: str | None = None, clean: bool = False
) -> Iterator[Constituent]:
    """The trees of a treebank, a saved parse or a `.spacy` file, or of a folder of them, one at a time.

    They are as the file has them. `clean` removes empty elements, and function tags from the labels.
    """
    wordless = Skipped(source_name(path), "tree", "without words")
    for number, tree in enumerate(_trees(path, format, encoding), 1):
        if not clean:
            yield tree if isinstance(tree, Constituent) else as_constituent(tree)
        elif (cleaned := cleaning.clean(tree)) is None:
            wordless.add(f"number {number}")
        else:
            yield as_constituent(cleaned)
    wordless.report()


def _trees(path: StrPath, format: str | None, encoding: str | None) -> Iterator[Tree]:
    if doc_bin_files(path, format):
        for doc in read_doc_bins(path, create_vocab("xx", BaseDefaults), format):
            yield from phrase_trees(doc, None)
        return
    for item in read_treebank(path, format, encoding):
        if not isinstance(item, Tree):
            raise FormatError.at(item.source, "this file holds dependencies or relations, and no phrases")
        yield item
