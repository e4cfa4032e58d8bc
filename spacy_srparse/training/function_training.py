"""A function tagger with a tiny encoder of its own, for a parser that shares none."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from thinc.api import Adam

from ..parsers.function_tagger import FunctionTagger, GoldFunctions
from ..progress import progress
from ..scorers.batch import Words
from ..scorers.neural.small_encoder import SmallEncoder, SmallSizes
from ..scorers.neural.word_rows import WordRows
from ..trees.analysis import Analysis, unflatten
from ..trees.heads import HeadRules
from ..trees.tree import Tree
from .joint import with_heads

_SIZES = SmallSizes(embed_width=48, lstm_width=32, lstm_depth=1)
_RATE, _DROPOUT = 0.01, 0.2
_EPOCHS, _MIN_STEPS, _MAX_STEPS, _BATCH_SENTENCES = 6, 60, 2500, 32


def fit_function_tagger(
    words: Words, analyses: Sequence[Analysis], rules: HeadRules
) -> FunctionTagger | None:
    """None for a treebank without functions."""
    with _own_seed():
        if (tagger := FunctionTagger.from_analyses(analyses, 2 * _SIZES.lstm_width)) is None:
            return None
        texts, spans = words.texts(), words.slices()
        tagger.encoder = encoder = SmallEncoder(_SIZES, WordRows.from_counts(Counter(texts)))
        golds = [_gold(tagger, each, texts[span], rules) for each, span in zip(analyses, spans, strict=True)]
        n_steps = int(np.clip(_EPOCHS * len(golds) / _BATCH_SENTENCES, _MIN_STEPS, _MAX_STEPS))
        optimizer = Adam(_RATE, grad_clip=0.0, use_averages=False)
        for step in progress("Learning function tags", "steps", range(n_steps)):
            chosen = np.random.randint(len(golds), size=min(len(golds), _BATCH_SENTENCES)).tolist()
            batch = Words.join([words.ids[spans[index]] for index in chosen], words.strings)
            vectors, backprop = encoder.begin_update(batch, _DROPOUT)
            backprop(tagger.learn([golds[index] for index in chosen], batch.bounds, vectors, _DROPOUT)[1])
            optimizer.learn_rate = _RATE * (1 - step / n_steps)
            for each in (tagger, encoder):
                each.parameters.step(optimizer)
    for each in (tagger, encoder):
        each.parameters.round_to_half()
    return tagger


def _gold(
    tagger: FunctionTagger, analysis: Analysis, words: Sequence[str], rules: HeadRules
) -> GoldFunctions:
    nodes = unflatten(analysis, words, Tree)
    rules.mark(nodes[-1])
    return tagger.gold(with_heads(analysis, nodes))


@contextmanager
def _own_seed() -> Iterator[None]:
    """The same treebank gives the same tagger, and the parser's own random numbers are left as they were."""
    state = np.random.get_state()
    np.random.seed(0)
    try:
        yield
    finally:
        np.random.set_state(state)
