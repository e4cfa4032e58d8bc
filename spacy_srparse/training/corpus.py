"""Treebanks as Docs, and the corpus reader for `spacy train`.

spaCy's own reader retokenises, and under several of its options loses the records that hold the trees.
"""

import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..doc.descriptors import PARSERS, ParserDescriptor
from ..doc.sentence_docs import item_doc, unparsed_copy
from ..errors import FormatError, SrparseError
from ..formats import read_treebank
from ..formats.decoding import StrPath
from ..formats.parallel import ParallelText
from ..parsers.dependency.aligners import AUTO, corpus_aligner
from ..progress import progress
from ..trees.cleaning import clean
from ..trees.tree import Tree


@registry.readers("spacy_srparse.Corpus.v1")
def make_corpus(
    path: Path | None,
    parser: str = "constituency",
    gold_tags: bool = False,
    limit: int = 0,
    translations: Path | None = None,
    alignments: Path | None = None,
    encoding: str | None = None,
    aligner: str = AUTO,
) -> Callable[[Language], Iterable[Example]]:
    """Examples with the treebank's tokens and sentence bounds, and with `gold_tags` its tags too."""
    if path is None:
        raise SrparseError("The corpus has no path. Give it with --paths.train and --paths.dev.")
    if parser not in PARSERS:
        raise SrparseError(f"A corpus is for one of the parsers {', '.join(PARSERS)}, not {parser!r}.")
    descriptor, parallel = (
        PARSERS[parser],
        ParallelText(translations, alignments, encoding=encoding, aligner=corpus_aligner(aligner)),
    )
    # spaCy reads a corpus once a component, and dev once an epoch.
    latest: list[tuple[Vocab, list[Doc]]] = []

    def read(nlp: Language) -> Iterator[Example]:
        if not latest or latest[0][0] is not nlp.vocab:
            docs = islice(_gold_docs(path, nlp.vocab, descriptor, parallel), limit or None)
            latest[:] = [(nlp.vocab, list(progress(f"Reading {Path(path).name}", "docs", docs)))]
        return (Example(unparsed_copy(reference, gold_tags), reference) for reference in latest[0][1])

    return read


def read_tagged_docs(path: StrPath, vocab: Vocab) -> Iterator[Doc]:
    """The words and tags of any treebank."""
    if doc_bin_files(path, None):
        return read_doc_bins(path, vocab)
    items = (clean(item) if isinstance(item, Tree) else item for item in read_treebank(path))
    return (item_doc(vocab, item, with_tags=True) for item in items if item is not None)


def read_items(
    path: StrPath, format: str | None, encoding: str | None, descriptor: ParserDescriptor | None = None
) -> Iterator[Any]:
    """The sentences of a treebank as it stands, or of `.spacy` files: `descriptor`'s, or else whichever they hold."""
    if not doc_bin_files(path, format):
        yield from read_treebank(path, format, encoding)
        return
    for doc in read_doc_bins(path, Vocab(), format):
        default = PARSERS["dependency" if doc.has_annotation("DEP") and len(doc) else "constituency"]
        yield from (
            descriptor or next((each for each in PARSERS.values() if each.store.has_any(doc)), default)
        ).items(doc, None)


def doc_bin_files(path: StrPath, format: str | None) -> list[Path]:
    if format in (None, "spacy") and Path(path).is_dir():
        return sorted(Path(path).rglob("*.spacy"))
    return (
        [Path(path)]
        if format == "spacy" or (format is None and Path(path).suffix.lower() == ".spacy")
        else []
    )


def read_doc_bins(path: StrPath, vocab: Vocab, format: str | None = None) -> Iterator[Doc]:
    for file in doc_bin_files(path, format):
        try:
            docs = list(DocBin(store_user_data=True).from_disk(file).get_docs(vocab))
        except OSError as error:
            raise FormatError(f"cannot be read: {error.strerror}", file) from None
        except (ValueError, KeyError, TypeError, zlib.error):
            raise FormatError("not a DocBin, or a damaged one", file) from None
        yield from docs


def _gold_docs(
    path: Path, vocab: Vocab, descriptor: ParserDescriptor, parallel: ParallelText
) -> Iterator[Doc]:
    if parallel.is_given and not descriptor.uses_translations:
        raise SrparseError("Only the dependency parser uses translations.")
    if doc_bin_files(path, None) and not parallel.is_given:
        return read_doc_bins(path, vocab)
    items = parallel.attach(descriptor.prepared(read_items(path, None, parallel.encoding, descriptor)))
    return (descriptor.gold_doc(item, vocab) for item in items)
