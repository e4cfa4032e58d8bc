"""The parts of the bundled models' recipe."""

import sys
from collections import Counter

import numpy as np
import pytest
import spacy
from pipeline_helpers import ROOT
from spacy.strings import StringStore

from spacy_srparse.parsers.beam.neural_trainer import NeuralSettings
from spacy_srparse.parsers.dependency.reranker import Reranker
from spacy_srparse.scorers.neural.small_encoder import SmallEncoder, SmallSizes
from spacy_srparse.scorers.neural.word_rows import WordRows
from spacy_srparse.training.joint import JointTrainer
from spacy_srparse.trees.analysis import Analysis, unflatten
from spacy_srparse.trees.tree import Tree

sys.path.insert(0, str(ROOT / "scripts"))

import train_reranker  # noqa: E402
from english import held_out, treebanks  # noqa: E402
from english.course import batches, make_lessons, syllabus  # noqa: E402
from english.network import Network  # noqa: E402
from english.run import run  # noqa: E402
from english.sentences import ParsedSentence  # noqa: E402
from english.styles import without_final_mark  # noqa: E402

HELD_OUT = "The barn owl , which hunts by ear , caught nine mice in one hour last night ."


@pytest.fixture
def guard(monkeypatch, tmp_path):
    monkeypatch.setattr(held_out, "_held_out_sentences", lambda assets: [HELD_OUT.split(), ["Thanks", "!"]])
    return held_out.HeldOut(tmp_path)


def with_chain(sentence):
    chain = Analysis(
        None, sentence.tags, ["dep"] * len(sentence.tags), list(range(-1, len(sentence.tags) - 1)), []
    )
    return sentence._replace(analyses={**sentence.analyses, "dependency": chain})


def test_a_long_shared_run_of_words_is_an_overlap(guard):
    assert guard.overlaps(
        ["They", "say", "the", "Barn-Owl", "which", "hunts", "by", "ear", "caught", "nine", "mice"]
    )
    assert not guard.overlaps(
        ["The", "barn", "owl", ",", "which", "hunts", "by", "ear", ",", "is", "rare", "."]
    )
    assert not guard.overlaps(["Thanks", "!"])


def test_no_training_question_is_in_the_everyday_sets(guard):
    assert guard.overlaps(["Where", "did", "you", "park", "the", "van", "?"])
    assert not any(guard.overlaps(each.words) for each in treebanks.questions())


def test_dropping_the_final_mark_keeps_every_other_bracket():
    def brackets(sentence, name):
        nodes = unflatten(sentence.analyses[name], sentence.words, Tree)
        return [
            (node.label, node.info, words)
            for node in nodes
            if (words := [leaf.word for leaf in node.leaves() if leaf.label != "."])
        ]

    pairs = [(each, without_final_mark(with_chain(each))) for each in treebanks.questions()]
    assert sum(len(new.words) < len(old.words) for old, new in pairs) > 300
    assert all(brackets(old, name) == brackets(new, name) for old, new in pairs for name in old.analyses)


def test_a_stopped_run_goes_on_to_the_same_weights(tmp_path):
    sentences = list(map(with_chain, treebanks.questions()))[::8]

    def trained(checkpoint, n_batches=None):
        np.random.seed(0)
        rows = WordRows.from_counts(Counter(word for each in sentences for word in each.words), 1)
        network, strings = (
            Network.create(SmallEncoder(SmallSizes(32, 32, 1), rows), 32, sentences),
            StringStore(),
        )
        trainer = JointTrainer(*network, NeuralSettings())
        lessons = syllabus({"all": make_lessons(trainer, sentences, strings)}, [{"all": 30}])
        course = list(batches(lessons, strings, 60, None))[:n_batches]
        run(trainer, course, strings, sum(len(each.instance.ids) for each in lessons), 0.02, 0.0, checkpoint)
        network.save(saved := checkpoint.with_suffix(".msgpack"))
        return saved

    trained(tmp_path / "stopped.npz", 50)
    resumed, unbroken = trained(tmp_path / "stopped.npz"), trained(tmp_path / "unbroken.npz")
    assert resumed.read_bytes() == unbroken.read_bytes()
    scores = Network.load(resumed).score(sentences)
    assert min(scores[name] for name in ("constituency f1", "discontinuous f1", "dependency las")) > 90


def test_the_reranker_learns_what_only_the_links_tell():
    parser = spacy.blank("en").add_pipe("sr_dependency")
    network = Network(parser.backbone, {"dependency": parser.require_weights()})
    words, labels = ["He", "read", "the", "report", "on", "the", "train"], ["dep"] * 7

    def choices(head, order):
        tree = Analysis(None, [], labels, [1, -1, 3, 1, 6, 6, head], [])
        sentence = ParsedSentence(words, [], {"dependency": tree}, list(zip(order, range(7), strict=True)))
        return list(train_reranker.choices(network, reranker, [sentence], 0))

    np.random.seed(0)
    reranker = Reranker(network.heads["dependency"].labels)
    examples = choices(1, [0, 4, 5, 6, 1, 2, 3]) + choices(3, [0, 1, 4, 5, 6, 2, 3])
    train_reranker.train(reranker, examples * 1000)
    assert train_reranker.gain(reranker, examples) == pytest.approx(100 / 14)
