"""Packed weights against the plain table that training uses."""

import numpy as np
import pytest

from spacy_srparse.kernels.linear.maxent import MaxentTagger
from spacy_srparse.kernels.linear.weights import Weights
from spacy_srparse.kernels.search.sentences import Sentences
from spacy_srparse.parsers.tagger.model import SCHEMA, TaggerModel
from spacy_srparse.scorers.batch import Words
from spacy_srparse.scorers.linear.rows import Rows, Table
from spacy_srparse.scorers.templates import Templates


@pytest.mark.parametrize("n_columns", [3, 12, 60, 61, 125, 300])
@pytest.mark.parametrize("highest", [127, 128, 32767])
def test_every_kind_of_row_sums_alike(n_columns, highest):
    random = np.random.default_rng(n_columns)
    texts = ["Owls", "saw", "12", "old", "mice", ",", "then", "slept", "."]
    model = TaggerModel(list(map(str, range(n_columns))), Templates.load("tagger", SCHEMA), {})
    words = Words.join([np.arange(len(texts), dtype=np.uint64)], texts)
    no_tags = np.zeros((len(texts), 1), np.int32)
    sentences = Sentences(words.bounds, model.attributes(words), no_tags, no_tags.astype(np.float32))
    features, learnt = model.templates.features[0], Weights(n_columns)
    MaxentTagger(features, learnt).learn(sentences, np.zeros(1, np.int32), 0.1, 0, 0)
    keys = learnt.to_rows()[0]
    sizes = np.minimum(random.choice([1, 3, 4, 7, 8, n_columns], len(keys)), n_columns).astype(np.uint16)
    columns = np.concatenate([np.sort(random.choice(n_columns, size, False)) for size in sizes])
    levels = random.choice([-highest, -127, -1, 2, 126, highest], len(columns)).astype(np.int16)
    table = Table(Rows(keys, sizes, columns.astype(np.uint16), levels), 0.5, n_columns)

    packed, plain = (
        MaxentTagger(features, weights).predict(sentences, n_columns)
        for weights in (table.weights, Weights.from_rows(n_columns, *table.rows()))
    )
    assert packed[1].any()
    assert np.array_equal(packed, plain)
