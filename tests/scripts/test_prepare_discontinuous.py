"""The script that splits and converts the discontinuous parser's treebanks."""

import sys
from collections import Counter

import pytest
from gap_samples import EXPORT
from pipeline_helpers import ROOT
from test_scripts import read_files, write_files

from spacy_srparse.formats import read_treebank

sys.path.insert(0, str(ROOT / "scripts"))

import prepare_discontinuous


def split(name, numbers, folder):
    (folder / "all.export").write_text("".join(EXPORT.replace("OS 7", f"OS {n}") for n in numbers), "utf-8")
    prepare_discontinuous.main([name, str(folder / "all.export"), str(folder)])
    return [list(read_treebank(folder / f"{part}.export")) for part in ("train", "dev", "test")]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("alpino", [[5719], [5720, 6436], [6437]]), ("tiger-hall-nivre", [[2, 9], [11], [20]])],
)
def test_splits_by_number_keep_edge_labels(name, expected, tmp_path):
    parts = split(name, [number for part in expected for number in part], tmp_path)
    assert [[int(tree.info["id"]) for tree in part] for part in parts] == expected
    assert parts[0][0].leaves()[1].info["edge"] == "HD"


@pytest.mark.parametrize(
    ("name", "total", "expected"),
    [
        ("negra", 20602, [("train", 18602), ("test", 1000), ("dev", 1000)]),
        ("tiger-spmrl", 50472, [("train", 40472), ("dev", 5000), ("test", 5000)]),
    ],
)
def test_splits_by_place(name, total, expected):
    sizes = Counter(prepare_discontinuous.SPLITS[name](place, 0, total) for place in range(total))
    assert list(sizes.items()) == expected


def test_a_part_of_a_treebank_is_refused(tmp_path):
    with pytest.raises(SystemExit, match="2 sentences leave dev and test empty"):
        split("negra", [1, 2], tmp_path)


def test_english_gets_gaps_and_keeps_function_tags(tmp_path):
    moved = "( (S (NP-1 (NN tea\u2009)) (NP-SBJ (PRP I)) (VP (VBP like) (NP (-NONE- *T*-1)))) )\n"
    write_files(tmp_path / "assets", {"masc/letter.mrg": "( (PP (TO to)))\n", "masc/lw1.mrg": moved})
    prepare_discontinuous.main(["english", str(tmp_path / "assets"), str(tmp_path / "out")])
    files = read_files(tmp_path / "out")
    assert (
        files["masc-test.discbracket"] == "(ROOT (S (VP (NP (NN 0=tea)) (VBP 2=like)) (NP-SBJ (PRP 1=I))))\n"
    )
    assert files["masc-train.discbracket"] == "(ROOT (PP (IN 0=to)))\n"
