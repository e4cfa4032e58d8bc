"""The way between `sr_dependency`'s records and spaCy's own heads and labels."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.tokens import Doc

from ..errors import StaleParseError
from ..trees.analysis import Analysis
from .batch import DocBatch, has_bounds
from .corrections import SPACY_ROOT, head_position, refuse_cycles
from .noun_chunks import use_universal_chunks
from .records import ARC_COLUMNS, DEPENDENCY, StoredParse, checksum

_WHITESPACE_LABEL = "dep"


def dependency_parses(doc: Doc, tag_attr: str = "TAG") -> list[StoredParse]:
    """From the Doc's records, with any corrections, or failing those from spaCy's own heads."""
    if not DEPENDENCY.has_any(doc):
        return _parses_from_heads(doc, tag_attr)
    try:
        return DEPENDENCY.read_all(doc)
    except StaleParseError:
        # A new head can move sentence bounds, and spaCy mends the heads when tokens are merged.
        parses = _parses_from_heads(doc, tag_attr) if DEPENDENCY.is_on_tokens(doc) else []
        if sum(len(parse.positions) for parse in parses) < sum(not token.is_space for token in doc):
            raise
        return parses


def set_heads(batch: DocBatch, analyses: list[Analysis]) -> None:
    """Write one analysis a sentence to the tokens. Call it after writing the records, which take note of it."""
    parents = np.array(list(chain.from_iterable([each.parents for each in analyses])), np.int64)
    labels = list(chain.from_iterable([each.labels for each in analyses]))
    names = [SPACY_ROOT, _WHITESPACE_LABEL, *set(labels)]
    ids = dict(zip(names, batch.intern(names).tolist(), strict=True))
    bounds, words = batch.words.bounds, batch.is_word.nonzero()[0]
    table: Any = np.empty((len(batch.table), 2), np.uint64)
    distances, label_ids = table[:, 0].view(np.int64), table[:, 1]
    if len(words) < len(table):
        distances[:], label_ids[:] = _distances_to_words(batch), ids[_WHITESPACE_LABEL]
    heads = words[bounds[:-1].repeat(bounds[1:] - bounds[:-1]) + parents]
    distances[words] = (heads - words) * (parents >= 0)
    label_ids[words] = np.array(list(map(ids.__getitem__, labels)), np.uint64)
    label_ids[distances == 0] = ids[SPACY_ROOT]
    batch.write(ARC_COLUMNS, table)
    firsts, lasts = words[bounds[:-1]].tolist(), words[bounds[1:] - 1].tolist()
    for sentence, first, last in zip(batch.sentences(), firsts, lasts, strict=True):
        if record := sentence.doc.user_data.get(DEPENDENCY.key(sentence.offset)):
            record["arcs"] = checksum(table[first : last + 1])
    for doc in batch.docs:
        use_universal_chunks(doc)


def _distances_to_words(batch: DocBatch) -> NDArray[np.int64]:
    """White space hangs on a word of its own sentence: spaCy takes its sentence bounds from the heads."""
    tokens, bounds = np.arange(len(batch.table)), batch.token_bounds
    lengths = bounds[1:] - bounds[:-1]
    starts, stops = bounds[:-1].repeat(lengths), bounds[1:].repeat(lengths)
    previous = np.maximum.accumulate(np.where(batch.is_word, tokens, -1))
    following = np.minimum.accumulate(np.where(batch.is_word, tokens, len(tokens))[::-1])[::-1]
    return np.where(previous >= starts, previous, np.where(following < stops, following, starts)) - tokens


def _parses_from_heads(doc: Doc, tag_attr: str) -> list[StoredParse]:
    """The sentences that spaCy's own attributes annotate in full, as in a corpus from `spacy convert`."""
    if not doc.has_annotation("DEP") or not has_bounds(doc):
        return []
    parses = []
    for sentence in doc.sents:
        words = [token for token in sentence if not token.is_space]
        index = {token.i: number for number, token in enumerate(words)}
        heads = list(map(head_position, words))
        if words and all(token.dep for token in words) and all(head in index for head in heads):
            parents = [
                -1 if head == token.i else index[head] for token, head in zip(words, heads, strict=True)
            ]
            refuse_cycles(words, parents)
            tags = [token.tag_ if tag_attr == "TAG" else token.pos_ for token in words]
            analysis = Analysis(None, tags, [token.dep_ for token in words], parents, [])
            ids: Any = np.array([token.orth for token in words], np.uint64)
            parses.append(StoredParse(list(index), ids, [analysis], {}))
    return parses
