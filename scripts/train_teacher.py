"""Train `en_trf`: one transformer for tags, phrases, gaps, function tags and dependencies."""

import argparse
from pathlib import Path
from random import Random

import numpy as np
from english.course import batches, make_lessons, syllabus
from english.network import Network, as_words
from english.run import run
from english.sentences import read_sentences
from english.styles import without_final_mark
from spacy.strings import StringStore

from spacy_srparse.parsers.beam.neural_trainer import NeuralSettings
from spacy_srparse.scorers.batch import Words
from spacy_srparse.scorers.neural.transformer import TransformerEncoder, TransformerSettings
from spacy_srparse.training.joint import JointTrainer

READINGS = {"masc": 2.7, "gum": 2, "ewt": 1.8, "craft": 2, "questions": 3}
UNPUNCTUATED = 0.08  # The share of readings in which a sentence lacks its final mark.


def train(corpus: Path, output: Path, transformer: str, scale: float) -> Network:
    gold = {name: read_sentences(corpus / f"{name}.msgpack") for name in READINGS}
    every = [each for sentences in gold.values() for each in sentences]
    bare = {f"{name}, bare": list(map(without_final_mark, sentences)) for name, sentences in gold.items()}
    np.random.seed(0)
    sample = as_words(Random(0).sample(every, min(150, len(every))))
    encoder = TransformerEncoder.create(TransformerSettings(transformer, layers=10), sample)
    network = Network.create(encoder, 256, every)
    trainer, strings = JointTrainer(*network, NeuralSettings(tag_loss=1.0)), StringStore()
    stage = {name: times * scale * (1 - UNPUNCTUATED) for name, times in READINGS.items()}
    stage |= {f"{name}, bare": times * scale * UNPUNCTUATED for name, times in READINGS.items()}
    sources = {name: make_lessons(trainer, sentences, strings) for name, sentences in (gold | bare).items()}
    lessons = syllabus(sources, [stage])

    def n_pieces(words: Words) -> np.ndarray:
        return np.add.reduceat(encoder.require_base()[1](words).counts, words.bounds[:-1])

    n_words = sum(len(each.instance.ids) for each in lessons)
    output.mkdir(parents=True, exist_ok=True)
    course = batches(lessons, strings, 270, n_pieces)
    run(trainer, course, strings, n_words, 0.002, 0.1, output / "state.npz", replays=True)
    for each in trainer.parameters:
        each.round_to_half()
    network.save(output / "network.msgpack")
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of sentences that prepare_english.py wrote")
    parser.add_argument("output", type=Path, help="a folder")
    parser.add_argument("--transformer", default=TransformerSettings.name)
    parser.add_argument("--scale", type=float, default=1.0, help="of the length of training")
    options = parser.parse_args()
    train(options.corpus, options.output, options.transformer, options.scale).report(options.corpus)


if __name__ == "__main__":
    main()
