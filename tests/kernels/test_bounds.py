import numpy as np
import pytest
import spacy

from spacy_srparse.kernels.linear.bounds import ATOMS, COLUMNS, BoundScorer

WORDS, CLASSES = np.array([7], np.uint64), np.array([1], np.uint32)
TEMPLATES = [[atom, 0, 0] for atom in range(len(ATOMS))]


def test_splitting_adds_up_the_weights_of_the_features():
    weights = np.random.default_rng(0).integers(-100, 100, 999).astype(np.int8)
    scorer = BoundScorer(WORDS, CLASSES, TEMPLATES, weights)
    doc = spacy.blank("en")("Ann (a vet) met  Tom in May\n2001 at The Barn - Leeds " * 9)
    tokens, marks = doc.to_array(list(COLUMNS)), np.zeros(len(doc), np.int64)
    scorer.split(tokens, marks, 20)
    places = scorer.features(tokens, np.zeros_like(marks), marks.astype(np.uint8))
    assert 0 < marks.sum() < (places[:, 0] >= 0).sum()
    assert marks.tolist() == ((places[:, 0] >= 0) & (weights[places].sum(axis=1) > 20)).tolist()


@pytest.mark.parametrize(
    ("templates", "weights"),
    [([[len(ATOMS), 0, 0]], [1]), ([[-1, 0, 0]], [1]), ([[0]], [1]), (TEMPLATES, [])],
)
def test_a_malformed_model_is_refused(templates, weights):
    with pytest.raises(ValueError, match="atoms|weights"):
        BoundScorer(WORDS, CLASSES, templates, weights)


@pytest.mark.parametrize("shape", [(2, len(COLUMNS)), (3, 1)])
def test_malformed_tokens_are_refused(shape):
    with pytest.raises(ValueError, match="columns"):
        BoundScorer(WORDS, CLASSES, TEMPLATES, [1]).split(
            np.zeros(shape, np.uint64), np.zeros(3, np.int64), 0
        )
