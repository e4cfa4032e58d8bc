"""Train the reranker with which the bundled dependency parsers use translations.

It learns from a network's best trees for sentences that the network never saw, and from the teacher's trees.
"""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
import srsly
from english.network import Network, as_words
from english.sentences import ParsedSentence, read_sentences
from numpy.typing import NDArray
from thinc.api import Adam

from spacy_srparse.components.parsing.tag_source import FLOOR
from spacy_srparse.kernels.neural.lookups import spread_rows
from spacy_srparse.parsers.beam.model import SearchSettings
from spacy_srparse.parsers.dependency.reranker import Reranker, candidates, first_with_each_structure
from spacy_srparse.scorers.neural.layers import Floats, dropout
from spacy_srparse.scorers.templates import VECTOR

EPOCHS, BATCH_SIZE, RATE, DECAY = 2, 64, 0.01, 0.3
SHARPNESS = 2.0  # What the parser's scores are multiplied by in training.
REWARD = 1.0  # For each right head, in the distribution that is aimed at.
N_TREES = 32
DROPOUTS = (0.3, 0.5)  # Further readings with damaged vectors give more errors to learn from.
DOCUMENT = 100  # Neighbouring sentences that are held out together.


class Choice(NamedTuple):
    """Among the trees of one sentence, with one translation."""

    sentence: int
    arcs: NDArray[np.int32]  # The table's rows, for each distinct arc that not all the trees have.
    trees: NDArray[np.intp]  # [tree, word]: its arc.
    scores: Floats  # The parser's.
    n_right: NDArray[np.intp]
    n_words: int


def choices(
    network: Network, reranker: Reranker, sentences: Sequence[ParsedSentence], rate: float
) -> Iterator[Choice]:
    groups = [list(copies) for _, copies in groupby(sentences, key=lambda each: each.words)]
    words = as_words([copies[0] for copies in groups])
    vectors = dropout(network.backbone.encoder.predict(words), rate)[0]
    lattice = network.backbone.lattice(vectors, 3).pruned(3, FLOOR)
    words = replace(words, columns={VECTOR: vectors})
    lists = candidates(network.heads["dependency"], words, lattice, SearchSettings(1))
    for number, (copies, found) in enumerate(zip(groups, lists, strict=True)):
        trees, gold = first_with_each_structure(found)[:N_TREES], copies[0].analyses["dependency"]
        is_scored = np.array(gold.labels) != "punct"
        n_right = ((np.array([each.parents for each in trees]) == gold.parents) & is_scored).sum(axis=1)
        scores = np.array([each.score for each in trees], np.float32)
        for copy in copies if len(trees) > 1 else ():
            rows = reranker.rows(trees, copy.targets())
            rows = np.ascontiguousarray(rows[:, (rows != rows[0]).any(axis=(0, 2))])
            arcs, uses = np.unique(rows.view(f"V{rows[0, 0].nbytes}").ravel(), return_inverse=True)
            table = arcs.view(np.int32).reshape(len(arcs), -1)
            yield Choice(number, table, uses.reshape(len(trees), -1), scores, n_right, is_scored.sum())


def learn(reranker: Reranker, batch: Sequence[Choice]) -> None:
    """Move the odds of the trees towards those that they would have with the reward."""
    weights, arcs = reranker.parameters, np.concatenate([each.arcs for each in batch])
    hidden = reranker.hidden(arcs)
    bounds = np.cumsum([len(each.arcs) for each in batch])[:-1]
    d_arcs = []
    for each, scores in zip(batch, np.split(reranker.arc_scores(hidden), bounds), strict=True):
        totals = SHARPNESS * (each.scores + scores[each.trees].sum(axis=1))
        d_trees = _softmax(totals) - _softmax(totals + REWARD * each.n_right)
        d_arcs.append(np.bincount(each.trees.ravel(), d_trees.repeat(each.trees.shape[1])))
    d_scores = np.concatenate(d_arcs).astype(np.float32)
    d_table = np.zeros_like(weights.get_param("arcs.table"))
    spread_rows(np.outer(d_scores, weights.get_param("arcs.outputs")) * (hidden > 0), d_table, arcs)
    weights.inc_grad("arcs.table", d_table)
    weights.inc_grad("arcs.outputs", d_scores @ hidden)


def train(reranker: Reranker, examples: Sequence[Choice]) -> None:
    optimizer = Adam(RATE, L2=DECAY, grad_clip=0.0, use_averages=False)
    order = np.concatenate([np.random.permutation(len(examples)) for _ in range(EPOCHS)]).tolist()
    for start in range(0, len(order), BATCH_SIZE):
        optimizer.learn_rate = RATE * (1 - start / len(order))
        learn(reranker, [examples[index] for index in order[start : start + BATCH_SIZE]])
        reranker.parameters.step(optimizer)
    reranker.parameters.round_to_half()


def gain(reranker: Reranker, examples: Sequence[Choice]) -> float:
    """In UAS, over the parser's own first tree."""
    n_gained = 0
    for each in examples:
        scores = reranker.arc_scores(reranker.hidden(each.arcs))[each.trees].sum(axis=1)
        n_gained += each.n_right[np.argmax(each.scores + scores)] - each.n_right[0]
    return 100 * n_gained / sum(each.n_words for each in examples)


def _softmax(scores: Floats) -> Floats:
    odds = np.exp(scores - scores.max())
    return odds / odds.sum()


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", type=Path)
    parser.add_argument("taught", type=Path, help="the folder that teach.py wrote")
    parser.add_argument("output", type=Path)
    parser.add_argument("--dev", action="store_true", help="hold a quarter out, and print the gain on it")
    options = parser.parse_args(arguments)
    np.random.seed(0)
    network = Network.load(options.network)
    reranker = Reranker(network.heads["dependency"].labels)
    paths = sorted(options.taught.glob("linked-*.msgpack"))
    sentences = [each for path in paths for each in read_sentences(path)]
    plain = list(choices(network, reranker, sentences, 0))
    examples = plain + [each for rate in DROPOUTS for each in choices(network, reranker, sentences, rate)]
    held_out = {each.sentence for each in examples if options.dev and each.sentence // DOCUMENT % 4 == 0}
    train(reranker, [each for each in examples if each.sentence not in held_out])
    if held_out:
        print(f"UAS {gain(reranker, [each for each in plain if each.sentence in held_out]):+.2f}")
    srsly.write_msgpack(options.output, reranker.to_dict())


if __name__ == "__main__":
    main()
