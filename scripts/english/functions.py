"""The last step for function tags: MASC's conventions, which people made, in place of a mixture with GUM's."""

from collections.abc import Sequence

import numpy as np
from thinc.api import Adam

from spacy_srparse.parsers.function_tagger import FunctionTagger
from spacy_srparse.training.joint import make_target

from .network import Network, as_words
from .sentences import ParsedSentence

_STEPS, _BATCH_SENTENCES, _RATE, _DROPOUT = 450, 48, 0.006, 0.1


def finish_function_tags(network: Network, sentences: Sequence[ParsedSentence]) -> None:
    """Both parsers take the discontinuous one's tagger, which saw little of GUM. It then learns from any sentences."""
    heads = {name: network.heads[name] for name in ("constituency", "discontinuous")}
    heads["constituency"].function_tagger = FunctionTagger.from_dict(
        heads["discontinuous"].function_tagger.to_dict()
    )
    if not sentences:
        return
    np.random.seed(0)
    words = as_words(sentences)
    vectors = np.split(network.backbone.encoder.predict(words), words.bounds[1:-1])
    for name, head in heads.items():
        golds = [make_target(head, each.analyses[name], each.words).functions for each in sentences]
        tagger, optimizer = head.function_tagger, Adam(_RATE, grad_clip=0.0, use_averages=False)
        for step in range(_STEPS):
            chosen = np.random.randint(len(golds), size=_BATCH_SENTENCES).tolist()
            bounds = np.cumsum([0, *(len(vectors[index]) for index in chosen)], dtype=np.int32)
            joined = np.concatenate([vectors[index] for index in chosen])
            tagger.learn([golds[index] for index in chosen], bounds, joined, _DROPOUT)
            optimizer.learn_rate = _RATE * (1 - step / _STEPS)
            tagger.parameters.step(optimizer)
        tagger.parameters.round_to_half()
