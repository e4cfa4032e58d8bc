"""The shared encoders, against plain arithmetic."""

import os
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pipeline_helpers import ROOT
from spacy.strings import StringStore

from spacy_srparse.kernels.neural.integers import IntegerMatrix
from spacy_srparse.kernels.neural.lookups import add_rows, best_columns
from spacy_srparse.scorers.batch import Words
from spacy_srparse.scorers.neural.natural_text import as_written
from spacy_srparse.scorers.neural.pieces import PieceCutter
from spacy_srparse.scorers.neural.small_encoder import SmallEncoder, SmallSizes
from spacy_srparse.scorers.neural.transformer import TransformerEncoder, TransformerSettings
from spacy_srparse.scorers.neural.word_rows import WordRows

quick = settings(max_examples=40, derandomize=True, deadline=None)
SENTENCES = ["the owl saw the fox", "hoot", "a fox saw a very old owl in the barn"]


def words_of(sentences):
    strings = StringStore()
    return Words.join(
        [np.array(list(map(strings.add, each.split())), np.uint64) for each in sentences], strings
    )


def small_encoder():
    np.random.seed(0)
    return SmallEncoder(SmallSizes(16, 16, 3), WordRows.from_counts(Counter(" ".join(SENTENCES).split())))


def check_gradient(encoder, name, step):
    """Along the gradient itself, a weighted sum of the vectors must rise at the gradient's length."""
    words = words_of(SENTENCES)
    vectors, backprop = encoder.begin_update(words, 0.0)
    weights = np.random.default_rng(0).standard_normal(vectors.shape, np.float32) * np.float32(1e-3)
    backprop(weights)
    gradient, before, sums = (
        encoder.parameters._gradients[name],
        encoder.parameters.get_param(name).copy(),
        [],
    )
    for sign in (1, -1):
        encoder.parameters.assign(name, before + sign * step * gradient / np.linalg.norm(gradient))
        sums.append((encoder.begin_update(words, 0.0)[0] * weights).sum())
    assert (sums[0] - sums[1]) / (2 * step) == pytest.approx(np.linalg.norm(gradient), rel=0.05)


@quick
@given(st.integers(0, 110), st.integers(1, 70), st.integers(1, 40), st.sampled_from([1e-6, 1, 1e6]))
def test_integer_products_are_close_and_the_same_in_any_batch(n_rows, depth, width, scale):
    random = np.random.default_rng(depth)
    weights, bias = random.standard_normal((width, depth), np.float32), np.zeros(width, np.float32)
    inputs = random.standard_normal((n_rows, depth), np.float32) * np.float32(scale)
    found = (matrix := IntegerMatrix(weights)).affine(inputs, bias)
    np.testing.assert_allclose(found, inputs @ weights.T, atol=2e-3 * scale * depth**0.5)
    assert all((matrix.affine(row[None]) == own).all() for row, own in zip(inputs, found, strict=True))


@pytest.mark.parametrize("depth", [1, 2, 4096])
def test_parallel_vectors_do_not_overflow(depth):
    ones = np.ones((1, depth), np.float32)
    assert IntegerMatrix(ones).affine(-ones)[0, 0] == pytest.approx(-depth, rel=0.01)


@quick
@given(st.lists(st.integers(-5, 5), min_size=1, max_size=9), st.integers(1, 12))
def test_best_columns_is_a_stable_sort(row, count):
    columns, scores = best_columns(np.array([row], np.float32), count)
    expected = sorted(range(len(row)), key=lambda column: -row[column])[:count]
    assert columns[0].tolist() == expected
    assert scores[0].tolist() == [row[column] - max(row) for column in expected]


@pytest.mark.parametrize("row", [-1, 3])
def test_a_row_outside_the_table_is_refused(row):
    with pytest.raises(ValueError, match="no such row"):
        add_rows(np.zeros((1, 8), np.float32), np.zeros((3, 8), np.float32), np.array([[row]], np.int32))


def test_the_small_encoder_parses_as_it_learns():
    encoder, words = small_encoder(), words_of(SENTENCES * 20)
    vectors = encoder.predict(words, n_threads=2)
    np.testing.assert_allclose(vectors, encoder.begin_update(words, 0.0)[0], atol=2e-3)
    assert (vectors[:5] == encoder.predict(words_of(SENTENCES[:1]))).all()
    assert (SmallEncoder.from_dict(encoder.to_dict()).predict(words) == vectors).all()


@pytest.mark.parametrize("name", ["words.table", "lstm0.weights", "lstm1.recurrent", "lstm2.bias"])
def test_the_small_encoders_gradients(name):
    check_gradient(small_encoder(), name, 0.01)


def test_the_portable_path_gives_the_same_scores():
    code = "import spacy_srparse; print(repr(spacy_srparse.load()('Old owls, it seems, see well.')._.trees[0].score))"
    printed = {
        subprocess.check_output(
            [sys.executable, "-c", code], cwd=ROOT, env={**os.environ, "SRPARSE_SIMD": each}
        )
        for each in "01"
    }
    assert len(printed) == 1


@pytest.mark.parametrize(
    ("spellings", "text"),
    [
        (
            [
                "`` I do n't know , '' he said .",
                "“ I do n’t know , ” he said .",
                '" I do n\'t know , " he said .',
            ],
            '"I don\'t know," he said.',
        ),
        (["A barn -LRB- old -RRB- costs $ 5", "A barn ( old ) costs $ 5"], "A barn (old) costs $5"),
        (["the owls ' well - known nest 's roof"], "the owls' well-known nest's roof"),
    ],
)
def test_treebanks_and_raw_text_are_written_alike(spellings, text):
    for each in spellings:
        assert "".join(" " * spaced + word for word, spaced in as_written(each.split())) == f" {text}"


def test_windows_give_each_piece_once_and_with_context(hub):
    import transformers

    tokenizer = transformers.AutoTokenizer.from_pretrained(hub)
    cut = PieceCutter(tokenizer, 18)
    for length in range(1, 60):
        text = " ".join(map(str, range(length)))
        windows = cut(words_of([text])).windows
        assert [piece for each in windows for piece in each.ids[each.kept]] == tokenizer(text)["input_ids"][
            1:-1
        ]
        assert max(len(each.ids) for each in windows) <= 18
        assert all(each.kept.start > 4 for each in windows[1:])


def test_the_adapters_gradients_and_their_merging(hub):
    np.random.seed(0)
    encoder = TransformerEncoder.create(TransformerSettings(hub, 2, 2, 4), words := words_of(SENTENCES))
    before = encoder.predict(words)
    check_gradient(encoder, "2.up", 0.1)
    assert abs(encoder.predict(words) - before).max() > 0.02
    np.testing.assert_allclose(encoder.predict(words), encoder.begin_update(words, 0.0)[0], atol=0.01)
