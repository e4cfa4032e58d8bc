"""The dependency trees that users get from a Doc, and the way between records and spaCy's own heads."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from spacy.attrs import DEP, HEAD
from spacy.tokens import Doc, Token

from ..drawing import PICTURE_FORMATS, picture, scrolling
from ..formats import formatted
from ..trees.analysis import Analysis
from ..trees.dependency import DependencySentence
from .batch import DocBatch, has_bounds
from .records import DEPENDENCY, StoredParse
from .translations import TRANSLATION, doc_links

SPACY_ROOT = "ROOT"
_WHITESPACE_LABEL = "dep"


class DependencyTree:
    """One sentence's parse. `heads[i]` is the index in `tokens` of the head of token i, or -1 for the root."""

    def __init__(self, doc: Doc, parse: StoredParse, analysis: Analysis) -> None:
        self.heads = list(analysis.parents)
        self.labels = list(analysis.labels)
        self.tags = list(analysis.tags)
        self.score = analysis.score
        self._doc, self._positions = doc, parse.positions

    @property
    def tokens(self) -> list[Token]:
        return [self._doc[position] for position in self._positions]

    @classmethod
    def from_stored(cls, doc: Doc, parse: StoredParse, analysis: Analysis) -> DependencyTree:
        return cls(doc, parse, analysis)

    def to_string(self, format: str = "conllu") -> str:
        if format in PICTURE_FORMATS:
            return picture(self._with_own_links(), format)
        return "".join(formatted([self._as_sentence()], format))

    def _repr_svg_(self) -> str:
        return self.to_string("svg")

    def _repr_html_(self) -> str:
        return scrolling(self._with_own_links())

    def _with_own_links(self) -> DependencySentence:
        """One of a Doc's several sentences is shown with the part of the translation that its links reach."""
        sentence, numbers = self._as_sentence(), {token: word for word, token in enumerate(self._positions)}
        links = [(numbers[token], target) for token, target in doc_links(self._doc) or () if token in numbers]
        if sentence.alignment or not links:
            return sentence
        first, last = min(target for _, target in links), max(target for _, target in links)
        whole = self._doc.user_data.get(TRANSLATION) or []
        return replace(
            sentence,
            translation=list(whole.split() if isinstance(whole, str) else whole)[first : last + 1],
            alignment=[(word, target - first) for word, target in links],
        )

    def _as_sentence(self) -> DependencySentence:
        tokens, words = self.tokens, set(self._positions)
        translation, links = self._doc.user_data.get(TRANSLATION), doc_links(self._doc)
        is_whole_doc = len(tokens) == len(self._doc)
        return DependencySentence(
            words=[token.text for token in tokens],
            tags=[
                "" if tag == token.pos_ != token.tag_ else tag
                for tag, token in zip(self.tags, tokens, strict=True)
            ],
            pos=[token.pos_ for token in tokens],
            features=[str(token.morph) for token in tokens],
            heads=list(self.heads),
            labels=["root" if label == SPACY_ROOT else label for label in self.labels],
            translation=(translation.split() if isinstance(translation, str) else translation)
            if is_whole_doc
            else None,
            alignment=links if links and is_whole_doc else None,
            spaces=[bool(token.whitespace_) or token.i + 1 not in words for token in tokens],
        )

    def __str__(self) -> str:
        return self.to_string()


def dependency_parses(doc: Doc, tag_attr: str = "TAG") -> list[StoredParse]:
    """From the Doc's records, or failing those from spaCy's own heads."""
    return DEPENDENCY.read_all(doc) if DEPENDENCY.has_any(doc) else _parses_from_heads(doc, tag_attr)


def dependency_sentences(doc: Doc) -> list[DependencySentence]:
    return [DependencyTree(doc, parse, parse.analyses[0])._as_sentence() for parse in dependency_parses(doc)]


def set_heads(batch: DocBatch, analyses: list[Analysis]) -> None:
    """White space hangs on a word of its own sentence: spaCy takes its sentence bounds from the heads."""
    n_tokens = len(batch.table)
    tokens, words = np.arange(n_tokens), np.flatnonzero(batch.is_word)
    starts = np.repeat(batch.token_bounds[:-1], np.diff(batch.token_bounds))
    stops = np.repeat(batch.token_bounds[1:], np.diff(batch.token_bounds))
    previous = np.maximum.accumulate(np.where(batch.is_word, tokens, -1))
    following = np.minimum.accumulate(np.where(batch.is_word, tokens, n_tokens)[::-1])[::-1]
    heads = np.where(previous >= starts, previous, np.where(following < stops, following, starts))
    parents = np.array([parent for each in analyses for parent in each.parents], np.intp)
    offsets = np.repeat(batch.words.bounds[:-1], np.diff(batch.words.bounds))
    heads[words] = np.where(parents < 0, words, words[offsets + parents])
    labels = [label for each in analyses for label in each.labels]
    names = [SPACY_ROOT, _WHITESPACE_LABEL, *set(labels)]
    ids = dict(zip(names, batch.intern(names).tolist(), strict=True))
    table = np.full((n_tokens, 2), ids[_WHITESPACE_LABEL], np.uint64)
    table[:, 0] = (heads - tokens).astype(np.int64).view(np.uint64)
    table[words, 1] = np.array(list(map(ids.__getitem__, labels)), np.uint64)
    table[heads == tokens, 1] = ids[SPACY_ROOT]
    batch.write([HEAD, DEP], table)


def _parses_from_heads(doc: Doc, tag_attr: str) -> list[StoredParse]:
    """The sentences that spaCy's own attributes annotate in full, as in a corpus from `spacy convert`."""
    if not doc.has_annotation("DEP") or not has_bounds(doc):
        return []
    parses = []
    for sentence in doc.sents:
        words = [token for token in sentence if not token.is_space]
        index = {token.i: number for number, token in enumerate(words)}
        if words and all(token.dep and token.head.i in index for token in words):
            parents = [-1 if token.head.i == token.i else index[token.head.i] for token in words]
            tags = [token.tag_ if tag_attr == "TAG" else token.pos_ for token in words]
            analysis = Analysis(None, tags, [token.dep_ for token in words], parents, [])
            ids: Any = np.array([token.orth for token in words], np.uint64)
            parses.append(StoredParse(list(index), ids, [analysis], {}))
    return parses
