"""`sr_discontinuous` in a pipeline, and the commands on treebanks with gaps."""

import json

import pytest
import spacy
from gap_samples import EXPORT

from spacy_srparse import FormatError
from spacy_srparse.cli import main
from spacy_srparse.pipelines import bundled_pipeline


@pytest.fixture(scope="module")
def question():
    return bundled_pipeline("en", "sr_discontinuous", {})("What did she buy?")._.disco_trees[0]


def test_the_wh_word_is_inside_the_phrase_of_its_verb(question):
    phrase = question.leaves()[3].parent
    assert (phrase.label, phrase.head.text, phrase.span, phrase.gap_degree) == ("VP", "buy", None, 1)
    assert (
        [token.text for token in phrase.tokens] == [block.text for block in phrase.blocks] == ["What", "buy"]
    )
    assert str(phrase) == "(VP (WHNP (WP 0=What)) (VB 3=buy))"
    assert (question.gap_degree, question.span.text) == (0, "What did she buy?")


def test_formats_without_gaps_name_the_one_with(question):
    for write in (lambda: question.to_string("ptb"), question.to_nltk):
        with pytest.raises(FormatError, match="discbracket"):
            write()


@pytest.mark.parametrize("templates", ["baseline", "extended", "spans", "morphology"])
def test_from_a_treebank_as_distributed_to_its_scores(templates, tmp_path, capsys):
    treebank, model, parsed = (str(tmp_path / name) for name in ("a.export", "model", "parsed.xml"))
    (tmp_path / "a.export").write_text(EXPORT * 20, "utf8")
    settings = ["--initialize.components.sr_discontinuous.templates", f"discontinuous-{templates}"]
    settings += ["--lang", "xx", "--gold-tags", "--training.max_epochs", "2"]
    assert main(["train", "discontinuous", treebank, treebank, "--output", model, *settings]) == 0
    assert main(["parse", treebank, "--model", model, "--gold-tags", "--output", parsed]) == 0
    capsys.readouterr()
    assert main(["evaluate", treebank, parsed, "--json"]) == 0
    scores = json.loads(capsys.readouterr().out)
    assert (scores["f1"], scores["disc_f1"]) == (100, 100)
    assert spacy.util.load_meta(tmp_path / "model" / "meta.json")["performance"]["disco_gap_f"] == 1


def test_gaps_go_into_ptb_only_when_asked(tmp_path, capsys):
    source, target = tmp_path / "a.export", tmp_path / "a.mrg"
    source.write_text(EXPORT, "utf8")
    assert main(["convert", str(source), str(target)]) == 1
    assert "discbracket" in capsys.readouterr().err
    assert not target.exists()
    assert main(["convert", str(source), str(target), "--continuous"]) == 0
    assert (
        target.read_text("utf8")
        == "(VROOT (S (PROAV Darüber) (VMFIN muss) ($, ,) (VP (VVPP nachgedacht))))\n"
    )
