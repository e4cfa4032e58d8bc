"""Pipelines in which spaCy's tagger and a parser listen to one encoder, and what must hold for any of them."""

import pytest
import spacy
from pipeline_helpers import UNTRAINED, read_examples, sentence
from spacy.tokens import DocBin
from spacy.util import fix_random_seed
from thinc.api import Adam

from spacy_srparse import SrparseError

PARSER = "sr_constituency"
N_EXAMPLES = 12
WORDS = "The owl saw a mouse ."
NETWORK = {
    "@architectures": "spacy_srparse.NeuralScorer.v1",
    "embed_width": 16,
    "lstm_depth": 0,
    "hidden_width": 32,
}


def add_listeners(nlp, listener, setting="encoder"):
    """Adds the tagger and the parser behind the component `encoder`, and returns the examples."""
    nlp.add_pipe("tagger", config={"model": {"@architectures": "spacy.Tagger.v2", "tok2vec": listener}})
    nlp.add_pipe("sr_sentencizer")
    nlp.add_pipe(PARSER, config={**UNTRAINED, "model": {**NETWORK, setting: listener}})
    examples = read_examples(nlp)[:N_EXAMPLES]
    fix_random_seed(0)
    nlp.initialize(lambda: examples)
    return examples


def train_with_frozen_encoder(nlp, examples, n_steps=12):
    """The parser's losses. The encoder runs once, and the Docs keep its vectors."""
    encoder, optimizer = nlp.get_pipe("encoder"), Adam(0.01)
    list(encoder.pipe([example.predicted for example in examples]))
    for _ in range(n_steps):
        if hasattr(encoder, "frozen"):  # A curated transformer must take part in a tagger's updates.
            encoder.frozen = True
            nlp.update(examples, sgd=optimizer)
            encoder.frozen = False
        else:
            nlp.update(examples, sgd=optimizer, exclude=["encoder", PARSER])
    return [
        nlp.update(examples, sgd=optimizer, exclude=["encoder", "tagger"])[PARSER] for _ in range(n_steps)
    ]


def outcome(doc):
    """The trees, and their scores, which any change in the vectors would move."""
    return [(tree.to_string(), pytest.approx(tree.score, abs=1e-3)) for tree in doc._.trees]


def check_parses_without_vectors(nlp):
    parser, expected = nlp.get_pipe(PARSER), outcome(nlp(sentence(nlp, WORDS)))
    cleaned = nlp.create_pipe("doc_cleaner")(nlp(sentence(nlp, WORDS), disable=[PARSER]))
    reread = next(DocBin(docs=[cleaned]).get_docs(nlp.vocab))
    merged = nlp(
        sentence(nlp, "The owl saw a mou se .", spaces=[True] * 4 + [False, True, True]), disable=[PARSER]
    )
    with merged.retokenize() as retokenizer:
        retokenizer.merge(merged[4:6])
    merged.tensor = merged.tensor[:0]  # spaCy merges its rows, but leaves a transformer's as they were.
    encoded = nlp(sentence(nlp, WORDS), disable=[PARSER])
    docs = list(parser.pipe([sentence(nlp, WORDS), cleaned, nlp.make_doc(""), reread, merged, encoded]))
    assert [outcome(doc) for doc in docs] == [expected, expected, [], expected, expected, expected]
    assert cleaned.tensor is None
    assert getattr(cleaned._, "trf_data", None) is None


def check_the_encoder_runs_once(nlp, monkeypatch):
    model, calls = nlp.get_pipe("encoder").model, []
    forward = model._func
    monkeypatch.setattr(model, "_func", lambda *given, **named: calls.append(1) or forward(*given, **named))
    docs = list(nlp.pipe([WORDS, "", " \n", "Owls  sleep \u200b .\n\nMice run ."]))
    assert [len(doc._.trees) for doc in docs] == [1, 0, 0, 2]
    assert len(calls) == 1


def check_saved(nlp, folder, upstream):
    expected = outcome(nlp(WORDS))
    nlp.to_disk(folder)
    loaded = spacy.load(folder, disable=["encoder"])
    assert outcome(loaded(WORDS)) == expected
    loaded.enable_pipe("encoder")
    assert outcome(loaded(WORDS)) == expected
    with pytest.raises(SrparseError, match=f"listens to a {upstream} component, and none runs"):
        spacy.load(folder, exclude=["encoder"])(WORDS)
