"""Train `en` or `en_accurate` on the treebanks and on the text that teach.py labelled."""

import argparse
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
from english.course import batches, make_lessons, syllabus
from english.network import Network
from english.priming import PrimedEncoder
from english.run import run
from english.sentences import ParsedSentence, read_sentences
from english.styles import without_final_mark
from spacy.strings import StringStore

from spacy_srparse.parsers.beam.neural_trainer import NeuralSettings
from spacy_srparse.scorers.neural.small_encoder import SmallSizes
from spacy_srparse.scorers.neural.transformer import TransformerSettings
from spacy_srparse.training.joint import JointTrainer


class Recipe(NamedTuple):
    sizes: SmallSizes
    hidden_width: int
    epochs: float
    rate: float
    dropout: float
    shards: int  # Of the taught text.


RECIPES = {
    "en": Recipe(SmallSizes(96, 64, 2), 64, 6, 0.006, 0.04, 120),
    "en_accurate": Recipe(SmallSizes(128, 160, 3), 128, 3.3, 0.004, 0.1, 70),
}
# In an epoch. The translated sentences are left out, so that the reranker sees the errors of a first reading.
READINGS = {"text": 1, "gold": 1.3, "craft": 1}
LAST_READINGS = {"text": 0.25, "gold": 1, "craft": 0.5}
UNPUNCTUATED = 0.08
BATCH_SIZE = 1200
GRAMMAR_SAMPLE = 10_000  # Sentences of the text whose rules join the treebanks'.


def read_sources(corpus: Path, taught: Path, n_shards: int) -> dict[str, list[ParsedSentence]]:
    paths = {name: sorted(taught.glob(f"{name}-*.msgpack")) for name in ("text", "gold")}
    paths |= {"text": paths["text"][:n_shards], "craft": [corpus / "craft.msgpack"]}
    chance = Random(0).random
    return {
        name: [
            without_final_mark(each) if chance() < UNPUNCTUATED else each
            for path in own
            for each in read_sentences(path)
        ]
        for name, own in paths.items()
    }


def train(
    recipe: Recipe, sources: dict[str, list[ParsedSentence]], text: Path, transformer: str, output: Path
) -> Network:
    np.random.seed(0)
    every_word = (word for name in ("text", "gold") for each in sources[name] for word in each.words)
    encoder = PrimedEncoder(recipe.sizes, every_word, text, transformer)
    sample = sources["gold"] + sources["craft"] + sources["text"][:GRAMMAR_SAMPLE]
    network = Network.create(encoder, recipe.hidden_width, sample)
    trainer, strings = JointTrainer(*network, NeuralSettings(tag_loss=1.0)), StringStore()
    prepared = {name: make_lessons(trainer, sources.pop(name), strings) for name in READINGS}
    lessons = syllabus(
        prepared, [{name: recipe.epochs * times for name, times in READINGS.items()}, LAST_READINGS]
    )
    n_words = sum(len(each.instance.ids) for each in lessons)
    output.mkdir(parents=True, exist_ok=True)
    course = batches(lessons, strings, BATCH_SIZE, None)
    run(trainer, course, strings, n_words, recipe.rate, recipe.dropout, output / "state.npz")
    network.backbone.encoder = encoder.finished()
    for each in trainer.parameters:
        each.round_to_half()
    network.save(output / "network.msgpack")
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=list(RECIPES))
    parser.add_argument("corpus", type=Path, help="the folder of sentences that prepare_english.py wrote")
    parser.add_argument("taught", type=Path, help="the folder that teach.py wrote")
    parser.add_argument("text", type=Path, help="the folder of text, whose commoner words all get a vector")
    parser.add_argument("output", type=Path, help="a folder")
    parser.add_argument(
        "--transformer", default=TransformerSettings.name, help="whose word vectors to start from"
    )
    parser.add_argument("--shards", type=int, help="of the taught text (default: the model's own number)")
    parser.add_argument("--epochs", type=float, help="default: the model's own number")
    options = parser.parse_args()
    given = {"epochs": options.epochs, "shards": options.shards}
    recipe = RECIPES[options.name]._replace(**{key: each for key, each in given.items() if each is not None})
    sources = read_sources(options.corpus, options.taught, recipe.shards)
    train(recipe, sources, options.text, options.transformer, options.output).report(options.corpus)


if __name__ == "__main__":
    main()
