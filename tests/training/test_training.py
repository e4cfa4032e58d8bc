"""Training `sr_constituency`, from Python and through spaCy's loop."""

import pickle

import numpy as np
import pytest
import spacy
from pipeline_helpers import DEV, OWL, ROOT, TRAIN, UNTRAINED, bare, brackets, read_examples, sentence, train
from spacy.cli.train import train as spacy_train
from spacy.tokens import Doc
from spacy.training import Example

from spacy_srparse import SrparseError
from spacy_srparse.scorers.batch import Lattice
from spacy_srparse.training.parser_training import GoldSentences

WORDS = "The owl saw the fox ."


def dev_f(nlp, path=DEV):
    return nlp.evaluate(read_examples(nlp, path))["bracket_f"]


def dev_trees(nlp):
    docs = nlp.pipe(each.predicted for each in read_examples(nlp, DEV))
    return [(str(tree), tree.score) for doc in docs for tree in doc._.trees]


def weights(nlp):
    return nlp.get_pipe("sr_constituency").to_bytes()


def reloaded(nlp):
    return bare(**{name: {} for name in nlp.pipe_names}).from_bytes(nlp.to_bytes())


def write(path, text):
    path.write_text(text, "utf8")
    return path


def test_reader_hides_the_answers(toy):
    (plain,), (tagged,) = read_examples(toy, limit=1), read_examples(toy, limit=1, gold_tags=True)
    assert brackets(plain.reference) == TRAIN.read_text().splitlines()[:1]
    assert plain.predicted.text == plain.reference.text
    assert not plain.predicted.user_data
    assert not plain.predicted.has_annotation("TAG")
    assert tagged.predicted.has_annotation("TAG", require_complete=True)


@pytest.mark.parametrize("update", ["max-violation", "early"])
@pytest.mark.parametrize("merge_states", [True, False])
def test_learns(update, merge_states):
    nlp, losses = train(config={"merge_states": merge_states}, training={"update": update})
    assert losses[-1] < losses[0] / 2
    assert dev_f(nlp) > 0.9


def test_initialize_starts_from_zero():
    nlp = bare(sr_constituency={})
    parser = nlp.get_pipe("sr_constituency")
    assert "SQ" in parser.labels
    nlp.initialize(lambda: read_examples(nlp))
    assert set(parser.labels) >= {"S", "NP", "VP"}
    assert "SQ" not in parser.labels
    assert nlp(read_examples(nlp, gold_tags=True)[0].predicted)._.trees[0].score == 0


@pytest.mark.parametrize("n_threads", [2, 5])
def test_weights_do_not_depend_on_threads(n_threads):
    one, many = (train(3, config={"n_threads": n}, training={"dropout": 0.1})[0] for n in (1, n_threads))
    assert weights(one) == weights(many)


def test_predicting_and_saving_do_not_disturb_training():
    nlp, _ = train(1)
    early = weights(nlp)
    dev_f(nlp)
    nlp.update(read_examples(nlp))
    assert early != weights(nlp) == weights(train(2)[0])


@pytest.mark.parametrize("way", ["bytes", "disk", "pickle"])
def test_saving(toy, way, tmp_path):
    if way == "bytes":
        other = reloaded(toy)
    elif way == "disk":
        toy.to_disk(tmp_path)
        other = spacy.load(tmp_path)
    else:
        other = pickle.loads(pickle.dumps(toy))
    assert dev_trees(other) == dev_trees(toy)
    assert weights(other) == weights(toy)
    assert [other.get_pipe(name).name for name in toy.pipe_names[1:]] == ["sr_tagger", "sr_constituency"]


def test_score_counts_brackets(toy, tmp_path):
    leaves = "(NP (NNS Owls)) (VP (VBD saw) {}) (. .)"
    files = {"gold": "(NP (PRP us))", "predicted": "(PRP us)"}
    gold, predicted = (
        read_examples(toy, write(tmp_path / name, f"(S {leaves.format(text)})"))[0].reference
        for name, text in files.items()
    )
    scores = toy.get_pipe("sr_constituency").score([Example(predicted, gold)])
    assert scores == pytest.approx({"bracket_p": 1, "bracket_r": 3 / 4, "bracket_f": 6 / 7}, abs=1e-4)


def test_score_without_gold_trees(toy):
    assert toy.evaluate([Example(sentence(toy, WORDS), sentence(toy, WORDS))])["bracket_f"] is None


def test_score_across_tokenisations(english, tmp_path):
    path = write(tmp_path / "gold", OWL.replace("(NN owl)", "(NN o) (NN wl)"))
    gold = read_examples(english, path)[0].reference
    assert english.evaluate([Example(english.make_doc("The owl saw a mouse."), gold)])["bracket_f"] == 1


def test_docs_of_many_sentences_teach_the_same():
    nlp = bare(sr_constituency={})
    single = read_examples(nlp)
    joined = [Example(*(Doc.from_docs([getattr(each, side) for each in single]) for side in "xy"))]
    results = []
    for examples in (single, joined):
        nlp.initialize(examples.copy)
        nlp.update(examples)
        results.append(weights(nlp))
    assert results[0] == results[1]


def test_jackknifed_lattices_hold_out_their_sentence(tmp_path, monkeypatch):
    """Only this sentence, given thrice, has the tag UH: a tagger that never saw it cannot prefer that."""
    rare = "(INTJ (UH Wow) (UH wow))\n"
    path = write(tmp_path / "train.mrg", rare + TRAIN.read_text() + rare * 2)
    seen = []
    shifted_tags = GoldSentences.shifted_tags

    def spy(gold, lattice, ranks):
        seen.append((gold, lattice))
        return shifted_tags(gold, lattice, ranks)

    monkeypatch.setattr(GoldSentences, "shifted_tags", spy)
    nlp, _ = train(0, path)
    ((gold, lattice),) = seen
    assert [token.tag_ for token in nlp("Wow wow")] == ["UH", "UH"]
    assert "UH" not in lattice.best()
    right = [guess == tag for guess, tag in zip(lattice.best(), gold.tags(), strict=True)]
    assert sum(right) > 0.8 * len(right)
    offered = [{lattice.names[tag] for tag in row if tag >= 0} for row in lattice.tags]
    assert all(tag in own for tag, own in zip(gold.tags(), offered, strict=True))


def test_a_missing_tag_comes_last_and_never_displaces_the_best():
    tags, scores = np.array([[0, -1], [0, 1], [1, 2], [0, 1]], np.int32), np.zeros((4, 2), np.float32)
    lattice, wanted = Lattice(tags, scores, ["A", "B", "C"]), ["C", "C", "C", "unknown"]
    filled = lattice.including(wanted, -5)
    assert filled.tags.tolist() == [[0, 2], [0, 2], [1, 2], [0, 1]]
    assert filled.scores[:, 1].tolist() == [-5, -5, 0, 0]
    assert lattice.pruned(1, -5).including(wanted, -5).best() == lattice.best()


@pytest.mark.parametrize("tagger", [None, "sr_tagger"])
def test_a_frozen_tagger_supplies_the_training_lattices(tagger):
    """`spacy train` disables frozen and sourced components while it initialises the others."""
    results = []
    for disabled in ([], ["sr_tagger"]):
        nlp = bare(sr_tagger={}, sr_constituency={"tagger": tagger})
        examples = read_examples(nlp)
        parser = nlp.get_pipe("sr_constituency")
        with nlp.select_pipes(disable=disabled):
            parser.initialize(examples.copy, nlp=nlp)
        for _ in range(3):
            parser.update(examples)
        results.append(dev_trees(nlp))
    assert results[0] == results[1]


def test_fine_tuning_a_loaded_pipeline(toy, tmp_path):
    nlp = reloaded(toy)
    path = write(
        tmp_path / "new.mrg", "(ROOT (S (VP (VB Follow) (NP (DT the) (JJ wet)) (NP (NN fox))) (. !)))"
    )
    examples = read_examples(nlp, path) + read_examples(nlp, DEV)
    nlp.resume_training()
    losses = [nlp.update(examples)["sr_constituency"] for _ in range(10)]
    assert min(losses) < losses[0]
    assert weights(nlp) != weights(toy)
    assert dev_f(nlp, path) == 1
    assert dev_f(nlp, TRAIN) > 0.9


def test_fine_tuning_the_bundled_weights():
    nlp = bare(sr_sentencizer={}, sr_constituency={})
    nlp.update(read_examples(nlp, DEV))
    assert brackets(nlp("The owl saw a mouse .")) == [f"(ROOT {OWL})"]
    assert dev_f(nlp) > 0.9


def test_fine_tuning_skips_a_new_label(toy, tmp_path):
    nlp = reloaded(toy)
    examples = read_examples(nlp, write(tmp_path / "new.mrg", OWL.replace("VP", "NEW")))
    with pytest.warns(UserWarning, match="sr_constituency skips a training tree"):
        nlp.update(examples)
    assert dev_f(nlp) == dev_f(toy)


def test_spacy_train_with_a_label_only_in_dev(tmp_path):
    dev = write(tmp_path / "dev.mrg", DEV.read_text() + OWL.replace("VP", "NEW"))
    overrides = {"paths.train": str(TRAIN), "paths.dev": str(dev), "training.max_epochs": 8}
    spacy_train(ROOT / "configs" / "constituency.cfg", tmp_path / "out", overrides=overrides)
    nlp = spacy.load(tmp_path / "out" / "model-best")
    assert 0.8 < nlp.meta["performance"]["bracket_f"] < 1
    assert dev_f(nlp, dev) == pytest.approx(nlp.meta["performance"]["bracket_f"])
    assert len(nlp("The owl saw the fox. We waited.")._.trees) == 2


@pytest.mark.parametrize(("rules", "head"), [("english", "saw"), ("S left NP\nNP left DT\n", "The")])
def test_head_rules(rules, head, tmp_path):
    nlp, _ = train(head_rules=rules if rules == "english" else str(write(tmp_path / "heads", rules)))
    assert nlp(WORDS)._.trees[0].head.text == head


@pytest.mark.parametrize("rules", ["learned", "auto"])
def test_head_rules_are_learned_for_other_labels(rules, tmp_path):
    path = write(tmp_path / "train.mrg", TRAIN.read_text().replace("(NP", "(GN").replace("(VP", "(GV"))
    nlp, _ = train(path=path, head_rules=rules)
    heads = [(node.label, node.head.text) for node in nlp(WORDS)._.trees[0].subtrees()]
    assert ("GV", "saw") in heads
    assert dev_f(nlp, path) > 0.9


def test_own_templates_are_kept_in_the_model(tmp_path):
    path = write(tmp_path / "mine.txt", "include constituency-paper\ns0.c q0.w q1.w\n")
    nlp, _ = train(templates=str(path))
    path.unlink()
    assert dev_f(pickle.loads(pickle.dumps(nlp))) > 0.9


@pytest.mark.parametrize(
    ("setting", "text", "message"),
    [
        ("templates", "s0.c\ns0.colour\n", r"bad, line 2.*s0\.colour"),
        ("templates", "s0.c\ns9.w\n", "bad, line 2.*s9"),
        ("templates", "[nowhere]\n", "bad, line 1"),
        ("templates", "# Nothing.\n", "bad.*templates"),
        ("templates", "include constituency-paper\ns0.colour\n", "bad, line 2:"),
        ("head_rules", "S left VP\nNP upwards NN\n", "bad, line 2"),
    ],
)
def test_errors_in_files_give_the_line(setting, text, message, tmp_path):
    with pytest.raises(SrparseError, match=message):
        train(0, **{setting: str(write(tmp_path / "bad", text))})


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"templates": "absent"}, "absent.*constituency"),
        ({"head_rules": "absent"}, "head_rules.*absent"),
        ({"jackknife_folds": -1}, "jackknife_folds"),
        ({"training": {"update": "late"}}, "max-violation, early"),
        ({"training": {"margn": 1}}, "margn.*margin"),
        ({"training": {"margin": "wide"}}, "margin"),
        ({"training": {"minibatch": 0}}, "minibatch"),
        ({"training": {"dropout": 1.5}}, "dropout"),
    ],
    ids=str,
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(SrparseError, match=message):
        train(0, **settings)


def test_examples_without_trees_name_the_reader():
    nlp = bare(sr_constituency=UNTRAINED)
    with pytest.raises(SrparseError, match=r"spacy_srparse\.Corpus\.v1"):
        nlp.initialize(lambda: [Example(sentence(nlp, WORDS), sentence(nlp, WORDS))])
