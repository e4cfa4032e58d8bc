"""A short last course for a trained network: very short statements, among sentences that keep the rest in mind."""

import argparse
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from english.course import batches, make_lessons, syllabus
from english.network import Network
from english.run import run
from english.sentences import read_sentences
from spacy.strings import StringStore

from spacy_srparse.parsers.beam.neural_trainer import NeuralSettings
from spacy_srparse.training.joint import JointTrainer

READINGS = 4  # Of the statements.
STEPS = 130


def _taught(folder: Path) -> list[Path]:
    """The treebanks, and enough of the rest."""
    return [path for stem in ("gold-*", "text-000?") for path in sorted(folder.glob(f"{stem}.msgpack"))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("statements", type=Path, help="the file of them that prepare_english.py wrote")
    parser.add_argument(
        "others", type=Path, nargs="+", help="files that the network learnt from, or teach.py's folder"
    )
    parser.add_argument("--sentences", type=int, default=1000, help="to be drawn from the others")
    parser.add_argument("--rate", type=float, default=0.002)
    parser.add_argument(
        "--share", type=float, default=1.0, help="of the change that is kept; less loses less"
    )
    options = parser.parse_args()
    network, strings = Network.load(options.network), StringStore()
    trainer = JointTrainer(*network, NeuralSettings(tag_loss=1.0))
    paths = [each for path in options.others for each in (_taught(path) if path.is_dir() else [path])]
    others = Random(0).sample([each for path in paths for each in read_sentences(path)], options.sentences)
    sources = {"statements": read_sentences(options.statements), "others": others}
    prepared = {name: make_lessons(trainer, own, strings) for name, own in sources.items()}
    lessons = syllabus(prepared, [{"statements": READINGS, "others": 1}])
    n_words = sum(len(each.instance.ids) for each in lessons)
    before = [
        (each, name, each.get_param(name).copy())
        for each in trainer.parameters
        for name in each.model.param_names
    ]
    with TemporaryDirectory() as folder:
        course = batches(lessons, strings, n_words // STEPS, None)
        run(trainer, course, strings, n_words, options.rate, 0.05, Path(folder, "state.npz"))
    for each, name, old in before:
        each.assign(name, old + options.share * (each.get_param(name) - old))
    for each in trainer.parameters:
        each.round_to_half()
    network.save(options.output)


if __name__ == "__main__":
    main()
