"""Finding the tagger that runs before a parser, and reading the scores of one of spaCy's as a lattice."""

from __future__ import annotations

from typing import Any

import numpy as np
from spacy.language import Language
from spacy.morphology import Morphology
from spacy.pipeline import Morphologizer
from spacy.pipeline import Tagger as StockTagger
from spacy.tokens import Doc

from ...doc.batch import DocBatch
from ...errors import SrparseError
from ...scorers.batch import Lattice
from ..tagger import Tagger
from ..tensors import with_tensors


def find_tagger(nlp: Language, parser: Any, name: str | None, tag_attr: str, disabled: bool = False) -> Any:
    """The tagger called `name`, or else the nearest one before the parser that gives `tag_attr`."""
    upstream = {}
    for each_name, component in nlp.components:
        if component is parser:
            break
        if disabled or each_name not in nlp.disabled:
            upstream[each_name] = component
    if name is None:
        return next((each for each in reversed(upstream.values()) if tag_attr in _gives(each)), None)
    if not _gives(upstream.get(name)):
        raise SrparseError(
            f"{parser.name} is set to read the tagger {name!r}, but no tagger, morphologizer or sr_tagger of "
            f"that name runs before it. The components before it are: {', '.join(upstream) or 'none'}."
        )
    return upstream[name]


def stock_lattice(nlp: Language, tagger: Any, batch: DocBatch, width: int) -> Lattice:
    logits, names = (
        _stock_logits(nlp, tagger, [doc for doc in batch.docs if len(doc)])[batch.is_word],
        tagger.labels,
    )
    if isinstance(tagger, Morphologizer):
        names = [Morphology.feats_to_dict(label).get("POS", "X") for label in names]
    tags = sorted(set(names) - {"_SP", "SPACE"})
    # A morphologizer has many labels for each part of speech, whose probabilities add up.
    columns = [np.logaddexp.reduce(logits[:, [name == tag for name in names]], axis=1) for tag in tags]
    return Lattice.from_logits(np.stack(columns, axis=1), tags, width)


def _gives(component: Any) -> tuple[str, ...]:
    if isinstance(component, Tagger):
        return (component.tag_attr,)
    if isinstance(component, Morphologizer):
        return ("POS",)
    return ("TAG",) if isinstance(component, StockTagger) else ()


def _stock_logits(nlp: Language, tagger: Any, docs: list[Doc]) -> np.ndarray:
    docs = with_tensors(nlp, tagger.name, docs)
    scores = np.concatenate([tagger.model.ops.to_numpy(each) for each in tagger.model.predict(docs)])
    # Some architectures give probabilities.
    is_normalised = scores.min() >= 0 and np.allclose(scores.sum(axis=1), 1, atol=1e-3)
    return np.log(np.maximum(scores, 1e-30)) if is_normalised else scores
