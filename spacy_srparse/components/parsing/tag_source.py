"""Where a parser's lattice comes from: the tagger before it, the tokens' own tags, or the tagger that it carries."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from spacy.language import Language

from ...doc.batch import DocBatch
from ...errors import SrparseError
from ...parsers.tagger.backbone import Backbone
from ...scorers.batch import Lattice
from .. import taggings
from ..tagger import Tagger
from ..taggings import Tagging
from .upstream import stock_lattice

FLOOR = -5.0  # A tag whose log-probability is further behind the best one's is left out.
_UPSTREAM_WEIGHT = (
    0.3  # Of another tagger's scores, beside those of the encoder that the parser was trained with.
)


@dataclass
class TagSource:
    nlp: Language
    name: str  # The parser's.
    upstream: Any  # A tagger of ours or of spaCy's, or None.
    carried: Tagger | None
    backbone: Backbone | None  # The carried tagger's, if the parser reads its vectors.
    tag_attr: str
    max_tags: int
    n_threads: int
    is_last: bool  # Whether no later parser will read the same Docs.

    def read(self, batch: DocBatch) -> Tagging:
        own = None if self.backbone is None else self._fetch(self.backbone, batch)
        return Tagging(self._lattice(batch, own), own and own.vectors)

    def guesses(self, batch: DocBatch, own: Tagging | None = None) -> Lattice | None:
        """What a tagger makes of the words, whatever tags they have, or None without a tagger."""
        if (tagger := self.upstream or self.carried) is None:
            return None
        if not isinstance(tagger, Tagger):
            lattice = self._joined(stock_lattice(self.nlp, tagger, batch, self.max_tags), own)
        elif own is not None and tagger.require_weights() is self.backbone:
            lattice = own.lattice
        else:
            lattice = self._joined(self._fetch(tagger.require_weights(), batch).lattice, own)
        return lattice.pruned(self.max_tags, FLOOR)

    def _lattice(self, batch: DocBatch, own: Tagging | None) -> Lattice:
        reads_scores = self.upstream is not None and self.max_tags > 1
        is_foreign = [doc.vocab is not self.nlp.vocab for doc in batch.docs]
        if reads_scores and not any(is_foreign):
            return self._required_guesses(batch, own)
        ids = batch.read([self.tag_attr])[batch.is_word, 0]
        distinct_ids, column = np.unique(ids, return_inverse=True)
        names = [batch.words.strings[each] for each in distinct_ids.tolist()]
        given = Lattice(column.astype(np.int32)[:, None], np.zeros((len(ids), 1), np.float32), names)
        if not reads_scores:
            return given if ids.all() else self._required_guesses(batch, own).overridden(given, ids != 0)
        # A sourced component keeps its old pipeline. Where another tagger has run, its tags are all there is.
        lattice = self._required_guesses(batch, own)
        owners = np.repeat(np.arange(len(batch.docs)), np.diff(batch.doc_word_bounds))
        differs = (ids != 0) & (np.array(given.best()) != np.array(lattice.best()))
        is_retagged = np.array(is_foreign) & (np.bincount(owners, differs, len(batch.docs)) > 0)
        return lattice.overridden(given, is_retagged[owners] & (ids != 0))

    def _required_guesses(self, batch: DocBatch, own: Tagging | None) -> Lattice:
        if (lattice := self.guesses(batch, own)) is None:
            raise SrparseError(
                f"{self.name} needs tags, and some tokens have no {self.tag_attr}. Add sr_tagger, or spaCy's "
                "tagger or morphologizer, before it, or set the tags yourself."
            )
        return lattice

    def _fetch(self, weights: taggings.TaggerWeights, batch: DocBatch) -> Tagging:
        return taggings.fetch(weights, batch, self.max_tags, self.n_threads, self.is_last)

    def _joined(self, other: Lattice, own: Tagging | None) -> Lattice:
        """The backbone's scores, moved towards another tagger's. Tags that the backbone lacks have no say."""
        if self.backbone is None or own is None or own.vectors is None:
            return other
        tags = self.backbone.tags
        columns = other.renamed(["", *tags]).tags - 1
        words, ranks = np.nonzero(columns >= 0)
        logits = self.backbone.logits(own.vectors)
        logits[words, columns[words, ranks]] += _UPSTREAM_WEIGHT * np.maximum(
            other.scores[words, ranks] - FLOOR, 0
        )
        return Lattice.from_logits(logits, tags, self.max_tags)
