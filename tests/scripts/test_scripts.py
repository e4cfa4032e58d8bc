import re
import shutil
import subprocess
import sys

import pytest
from pipeline_helpers import ROOT

from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.trees.cleaning import clean

PROJECT = ROOT
sys.path.insert(0, str(PROJECT / "scripts"))

import fetch  # noqa: E402
import prepare_english  # noqa: E402
from english.sentences import read_sentences  # noqa: E402
from masc_repairs import repair_document  # noqa: E402


def write_files(folder, texts):
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def read_files(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_text(encoding="utf-8") for file in files}


@pytest.fixture
def repository(tmp_path, monkeypatch):
    """A local repository, pinned to its older commit, in place of all real corpora."""
    folder = tmp_path / "remote"

    def git(*arguments):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        return subprocess.check_output(["git", *identity, *arguments], cwd=folder, text=True).strip()

    write_files(folder, {"LICENSE": "free", "trees/a.mrg": "old", "trees/wsj_1.mrg": "no", "big.bin": "no"})
    git("init")
    git("config", "uploadpack.allowFilter", "true")
    git("add", ".")
    git("commit", "-m", "First")
    pinned = fetch.Repository(folder.as_uri(), git("rev-parse", "HEAD"), ("LICENSE", "trees/*.mrg"))
    write_files(folder, {"trees/a.mrg": "new"})
    git("commit", "-am", "Second")
    monkeypatch.setattr(fetch, "CORPORA", {"owls": [pinned]})
    return pinned


def test_fetch_takes_the_wanted_files_of_the_pinned_commit(repository, tmp_path):
    fetch.main(["owls", "--into", str(tmp_path / "assets")])
    assert read_files(tmp_path / "assets") == {"owls/LICENSE": "free", "owls/trees/a.mrg": "old"}


def test_fetch_flattens_and_merges_repositories(repository, tmp_path):
    fetch.CORPORA["owls"] = [
        repository._replace(patterns=("trees/**/*.mrg",), flatten=True),
        repository._replace(patterns=("LICENSE",)),
    ]
    (tmp_path / "assets/owls").mkdir(parents=True)
    assert fetch.fetch("owls", tmp_path / "assets")
    assert read_files(tmp_path / "assets/owls") == {"LICENSE": "free", "a.mrg": "old"}


def test_fetch_leaves_present_data_alone(repository, tmp_path):
    write_files(tmp_path, {"assets/owls/mine": "kept"})
    assert not fetch.fetch("owls", tmp_path / "assets")
    assert read_files(tmp_path / "assets") == {"owls/mine": "kept"}


@pytest.mark.parametrize(
    ("fault", "message"), [({"commit": "1" * 40}, "git fetch failed"), ({"patterns": ("x",)}, "has no x")]
)
def test_a_failed_fetch_leaves_nothing(repository, tmp_path, fault, message):
    fetch.CORPORA["owls"] = [repository._replace(**fault)]
    with pytest.raises(SystemExit, match=message):
        fetch.main(["owls", "--into", str(tmp_path / "assets")])
    assert list((tmp_path / "assets").iterdir()) == []


def test_fetch_from_a_folder(repository, tmp_path):
    with pytest.raises(fetch.FetchError, match="no folder"):
        fetch.fetch("owls", tmp_path / "assets", tmp_path / "mirror")
    write_files(tmp_path, {"mirror/owls/a.mrg": "local"})
    fetch.main(["owls", "--into", str(tmp_path / "assets"), "--source", str(tmp_path / "mirror")])
    assert read_files(tmp_path / "assets/owls") == {"a.mrg": "local"}


def raw_tree(word):
    return f"( (S (NP-SBJ (-NONE- *)) (VP (VB {word}))) )\n"


def clean_tree(word):
    return f"(ROOT (S (VP (VB {word}))))\n"


def conllu(*rows):
    arcs = {1: "0\troot", 2: "1\tdep", 3: "1\tdep"}
    lines = [
        "\t".join([str(i), word, "_", "_", tag, "_", arcs.get(i, "_\t_"), "_", "_"]) for i, word, tag in rows
    ]
    return "\n".join(["# text", *lines, "", ""])


def test_prepare_english(tmp_path):
    long_word = "overintellectualiseeverything"
    penn = "craft/structural-annotation/treebank/penn"
    assets = {
        "craft/articles/ids/craft-ids-train.txt": "1\n",
        "craft/articles/ids/craft-ids-dev.txt": "2\n",
        "craft/articles/ids/craft-ids-test.txt": "3\n",
        f"{penn}/1.tree": raw_tree("stain"),
        f"{penn}/2.tree": raw_tree("rinse\u2009"),
        f"{penn}/3.tree": raw_tree("dry"),
        "masc/letter.mrg": "( (CODE <TURN>))\n( (PP (TO to)))\n" + raw_tree(long_word) + raw_tree("sail"),
        "masc/wsj_0001.mrg": raw_tree("sell"),
        "masc/HistoryGreek.mrg": raw_tree("sail"),
        "masc/lw1.mrg": raw_tree(long_word.title()),
        "gum/splits.md": "## test2\n  * GUM_news_x\n## train\n  * GUM_news_a\n  * GUM_fiction_b\n",
        "gum/const/GUM_news_a.ptb": raw_tree("report"),
        "gum/const/GUM_fiction_b.ptb": raw_tree("dream"),
        "ewt/en_ewt-ud-train.conllu": conllu(
            ("1-2", "I'm", "_"), (1, "I", "PRP"), (2, "'m", "VBP"), ("2.1", "am", "VBP"), (3, ":)", "NFP")
        ),
        "ewt/en_ewt-ud-dev.conllu": conllu((1, "Hi", "UH")),
        "ewt/en_ewt-ud-test.conllu": conllu((1, "Bye", "UH")),
    }
    write_files(tmp_path / "assets", assets)
    prepare_english.main([str(tmp_path / "assets"), str(tmp_path / "corpus")])
    material = {path.stem: read_sentences(path) for path in (tmp_path / "corpus/english").iterdir()}
    assert [(each.words, each.tags) for each in material["masc"]] == [(["to"], ["IN"]), (["sail"], ["VB"])]
    assert [each.words for each in material["gum"]] == [["report"]]
    assert [each.analyses["dependency"].parents for each in material["ewt"]] == [[-1, 0, 0]]
    shutil.rmtree(tmp_path / "corpus/english")
    assert read_files(tmp_path / "corpus") == {
        "craft/train.mrg": clean_tree("stain"),
        "craft/dev.mrg": clean_tree("rinse"),
        "craft/test.mrg": clean_tree("dry"),
        "general/train.mrg": "(ROOT (PP (TO to)))\n"
        + "".join(map(clean_tree, [long_word, "sail", "report"])),
        "general/dev.mrg": clean_tree("sail"),
        "general/test.mrg": clean_tree(long_word.title()),
    }


def test_prepare_english_names_what_is_missing(tmp_path):
    with pytest.raises(SystemExit, match="fetch.py craft masc gum ewt"):
        prepare_english.main([str(tmp_path), str(tmp_path / "corpus")])


def repaired(*trees):
    return list(repair_document(ptb.read(trees, "test")))


@pytest.mark.parametrize(
    ("sentences", "expected"),
    [
        (['a " b " c " d "'], "`` '' `` ''"),
        (['a , " b', "c", 'd , " e'], "`` ''"),
        (['" a " b "', 'c " d'], "`` '' '' ``"),
        (['a "', '" b " c'], "'' `` ''"),
    ],
)
def test_straight_quotes_are_paired(sentences, expected):
    trees = ["(S " + " ".join(f"(XX {word})" for word in sentence.split()) + ")" for sentence in sentences]
    tags = [leaf.label for tree in repaired(*trees) for leaf in tree.leaves() if leaf.word == '"']
    assert tags == expected.split()


def test_masc_follows_the_newer_conventions():
    (tree,) = repaired("(S (CC So) (INTJ (UH now)) (, ;) (VP (TO to) (VP (VB go) (PP (TO to)))) (. /))")
    expected = "(ROOT (S (RB So) (ADVP (RB now)) (: ;) (VP (TO to) (VP (VB go) (PP (IN to))))))"
    assert ptb.to_string(tree) == expected


def test_questions_are_distinct_trees_with_a_trace_for_each_index():
    path = PROJECT / "data/questions.mrg"
    lines = path.read_text(encoding="utf-8").splitlines()
    trees = list(read_treebank(path))
    assert [ptb.to_string(tree) for tree in trees] == lines
    assert len(set(lines)) == len(lines)
    assert not any("-" in node.label for tree in trees for node in clean(tree).subtrees())
    for line in lines:
        assert sorted(re.findall(r"\(WH[A-Z]+-(\d)", line)) == sorted(re.findall(r"\*T\*-(\d)", line))
