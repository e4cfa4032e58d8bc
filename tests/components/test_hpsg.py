"""The HPSG component: its searches, what it writes, training, and the commands."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import spacy
from pipeline_helpers import ROOT, bare, sentence

from spacy_srparse import ModelError, SrparseError
from spacy_srparse.cli import main
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.evaluation.relations import score_sentences
from spacy_srparse.formats import read_treebank
from spacy_srparse.pipelines import bundled_pipeline
from spacy_srparse.scorers.model_file import pack_model

SEARCHES = ["deterministic", "backtrack", "best-first"]
LAW = "The law that she tried to repeal was upheld."


@pytest.fixture(scope="module")
def nlp():
    return bundled_pipeline("en", "sr_hpsg", {})


@pytest.fixture
def parse(nlp, monkeypatch):
    def parse(text, **settings):
        for name, value in settings.items():
            monkeypatch.setattr(nlp.get_pipe("sr_hpsg"), name, value)
        return nlp(text)._.hpsg[0]

    return parse


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    lines = (ROOT / "tests" / "data" / "hpsg_checks.txt").read_text("utf8").splitlines()
    path = tmp_path_factory.mktemp("hpsg") / "trees.mrg"
    path.write_text("\n".join(line for line in lines if line.startswith("(")), "utf8")
    return path


def triples(analysis):
    return {(each.predicate.text, each.role, each.argument.text) for each in analysis.relations}


def test_deep_arguments(parse):
    analysis = parse(LAW)
    assert analysis.status == "sentential"
    assert triples(analysis) >= {
        ("repeal", "ARG1", "she"),
        ("repeal", "ARG2", "law"),
        ("upheld", "ARG2", "law"),
    }


@pytest.mark.parametrize("default_unification", [False, True])
@pytest.mark.parametrize("search", SEARCHES)
def test_every_search(parse, search, default_unification):
    analysis = parse("She saw a mouse.", search=search, default_unification=default_unification)
    assert triples(analysis) == {("saw", "ARG1", "She"), ("saw", "ARG2", "mouse"), ("a", "ARG1", "mouse")}
    assert (analysis.status, analysis.overwrites) == ("sentential", [])
    assert parse("The red barn").status == "non-sentential"


def test_default_unification_overwrites_agreement(nlp, parse):
    def clash():
        return sentence(nlp, "The mice sleeps .", tags=["DT", "NNS", "VBZ", "."])

    analysis = parse(clash(), max_tags=1)
    assert analysis.overwrites == [("subject-head", "AGR", "third-sg", "plural")]
    assert ("sleeps", "ARG1", "mice") in triples(analysis)
    plain = parse(clash(), default_unification=False)
    assert "subject-head" not in [node.label for node in plain.derivation.subtrees()]
    assert not plain.overwrites


@pytest.mark.parametrize("search", SEARCHES)
def test_a_dead_end_keeps_its_fragments_and_default_unification_has_none(nlp, parse, search):
    salad = "the of the cat , , which that to has and and 's whether did"
    words = salad.split()
    texts = [words[start:] + words[:start] for start in range(len(words))]
    plain = [parse(sentence(nlp, text), search=search, default_unification=False) for text in texts]
    for analysis in plain:
        assert (analysis.status == "dead-end") == (len(analysis.signs) > 1)
        assert len(analysis.derivation.children) == len(analysis.signs)
        assert len(analysis.derivation.leaves()) == len(words)
        assert str(analysis.sign) in map(str, analysis.signs)
    assert search != "deterministic" or any(analysis.status == "dead-end" for analysis in plain)
    assert all(len(parse(sentence(nlp, text), default_unification=True).signs) == 1 for text in texts)


def test_backtracking_without_a_budget_is_deterministic(parse):
    expected = parse(LAW, search="deterministic").to_string()
    assert parse(LAW, search="backtrack", max_backtracks=0).to_string() == expected


@pytest.mark.parametrize("search", SEARCHES)
def test_ambiguity_is_bounded(parse, search):
    analysis = parse("I saw it" + " near a tree" * 30, search=search, threshold=1e30)
    assert sum(each.role == "ARG2" and each.predicate.text == "near" for each in analysis.relations) == 30


def test_the_sign_and_the_pictures(parse):
    analysis = parse("She saw <b> mice.")
    sign = parse("Dogs and cats sleep.").sign
    assert (sign["HEAD"].type, sign["HEAD.VFORM"].type, sign["SUBJ"].type) == ("verb", "finite", "null")
    assert (sign["INDEX"].words, sign["XARG"].words) == ([3], [0, 2])
    assert "sleep:3" in str(sign)
    for picture in (analysis._repr_svg_(), analysis.sign._repr_html_()):
        ElementTree.fromstring(picture)


@pytest.mark.parametrize(
    "setting", [{"search": "a*"}, {"threshold": 0.5}, {"max_backtracks": -1}, {"n_best": 2}]
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(SrparseError, match=next(iter(setting))):
        bare(sr_hpsg=setting)


@pytest.mark.parametrize("part", [1, 2])
def test_a_model_with_an_impossible_lexicon_is_refused(nlp, part):
    parser = nlp.get_pipe("sr_hpsg")
    weights = parser.require_weights().to_dict()
    weights["lexicon"][part] = [[10**6, 0, 10**6]] * len(weights["lexicon"][part])
    with pytest.raises(ModelError, match="unknown"):
        parser.from_bytes(pack_model("sr_hpsg", {"weights": weights, "tagger": None, "tag_attr": "TAG"}))


def test_parsing_needs_no_pydelphin():
    code = "import sys; sys.modules['delphin'] = None; from spacy_srparse.cli import main; main(sys.argv[1:])"
    command = [sys.executable, "-c", code, "parse", "--parser", "hpsg"]
    output = subprocess.run(command, input="She smiled.", capture_output=True, text=True, check=True).stdout
    assert json.loads(output)["relations"] == [
        {"type": "verb_arg1", "predicate": 1, "role": "ARG1", "argument": 0}
    ]


def test_train_parse_and_evaluate(treebank, tmp_path, capsys):
    model, output = tmp_path / "model", tmp_path / "parsed.jsonl"
    main(["train", "hpsg", str(treebank), str(treebank), "--output", str(model), "--gold-tags"])
    main(["parse", str(treebank), "--model", str(model), "--gold-tags", "--output", str(output)])
    capsys.readouterr()
    main(["evaluate", str(treebank), str(output), "--json"])
    scores = json.loads(capsys.readouterr().out)
    assert scores["lf"] > 90
    assert spacy.load(model).meta["performance"]["relation_f"] == pytest.approx(scores["lf"] / 100)


@pytest.mark.parametrize(
    ("line", "message"),
    [('{"words": ["Bats"], "relations": []}', "sentence 1"), ('{"words": []}', ":1: expected")],
)
def test_evaluate_says_what_is_wrong(treebank, tmp_path, line, message):
    (tmp_path / "parsed.jsonl").write_text(line)
    with pytest.raises(SrparseError, match=message):
        score_sentences(
            PARSERS["hpsg"].prepared(read_treebank(treebank)), read_treebank(tmp_path / "parsed.jsonl")
        )
