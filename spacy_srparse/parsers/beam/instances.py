"""Training sentences as arrays, which the perceptron and the network learn from alike."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...scorers.batch import Lattice, Words
from .model import BeamModel


class Instance(NamedTuple):
    attributes: NDArray[np.uint32]
    tags: NDArray[np.int32]
    tag_scores: NDArray[np.float32]
    oracle: NDArray[np.int32]
    ranks: NDArray[np.intp] = np.empty(0, np.intp)  # Of the tags that the oracle takes.


def gold_ranks(lattice: Lattice, gold_tags: Sequence[str]) -> NDArray[np.intp]:
    """The rank of each word's gold tag. Where the lattice lacks it the best tag serves, as it must later."""
    ids = {name: index for index, name in enumerate(lattice.names)}
    gold = np.array([ids.get(tag, -2) for tag in gold_tags], np.int32)
    return np.argmax(lattice.tags == gold[:, None], axis=1)


def make_instances(
    model: BeamModel,
    words: Words,
    lattice: Lattice,
    trees: Sequence[Any],
    ranks: NDArray[np.intp],
    are_new: bool,
) -> list[Instance]:
    """`are_new` says that these are not the trees that the grammar came from."""
    attributes, tags, scores = model.encode(words, lattice)
    if are_new:
        shifted = tags[np.arange(len(ranks)), ranks].tolist()
        for span, tree in zip(words.slices(), trees, strict=True):
            model.grammar.license(tree, shifted[span])
    instances = []
    for span, tree in zip(words.slices(), trees, strict=True):
        oracle = np.array(model.grammar.oracle(tree, ranks[span].tolist()), np.int32)
        instances.append(Instance(attributes[span], tags[span], scores[span], oracle, ranks[span]))
    return instances


def join_instances(instances: Sequence[Instance]) -> tuple[NDArray[Any], ...]:
    """The arguments of `Sentences`."""
    bounds = np.cumsum([0, *(len(instance.tags) for instance in instances)], dtype=np.int32)
    width = max(instance.tags.shape[1] for instance in instances)
    tags, scores = np.full((bounds[-1], width), -1, np.int32), np.zeros((bounds[-1], width), np.float32)
    for start, instance in zip(bounds.tolist(), instances, strict=False):
        cells = np.s_[start : start + len(instance.tags), : instance.tags.shape[1]]
        tags[cells], scores[cells] = instance.tags, instance.tag_scores
    return bounds, np.concatenate([instance.attributes for instance in instances]), tags, scores


def hide_translations(
    model: BeamModel, bounds: NDArray[np.int32], attributes: NDArray[np.uint32], is_hidden: NDArray[np.bool_]
) -> None:
    """Some sentences are shown without their links, so that one model serves text with and without."""
    attributes[np.repeat(is_hidden, np.diff(bounds)), : len(model.grammar.schema.own_attributes)] = 0
