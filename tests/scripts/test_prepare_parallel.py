"""The scripts that prepare translations, and dependencies with crossing arcs."""

import sys

import pytest
from pipeline_helpers import ROOT

from spacy_srparse import SrparseError
from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.aligner import Aligned

sys.path.insert(0, str(ROOT / "scripts"))

import prepare_dependencies
import prepare_translations

EXTRAPOSED = """#BOS 1
Uilen\tn\t--\thd\t500
kwamen\tww\t--\thd\t502
die\tvnw\t--\trhd\t501
roepen\tww\t--\tbody\t501
.\tlet\t--\t--\t0
#500\tNP\t--\tsu\t502
#501\tREL\t--\tmod\t500
#502\tSMAIN\t--\t--\t0
#EOS 1
"""


def test_a_gap_becomes_a_crossing_arc(tmp_path):
    (tmp_path / "trees.export").write_text(EXTRAPOSED)
    prepare_dependencies.main([str(tmp_path / "trees.export")])
    (sentence,) = read_treebank(tmp_path / "trees.conllu")
    assert (sentence.heads, sentence.labels) == ([1, -1, 0, 2, 1], ["su", "root", "mod", "body", "punct"])


def test_each_sentence_comes_with_every_translation_that_has_links(tmp_path):
    def records():
        def aligner(pairs):
            return [Aligned([text], [] if text == "fra1" else [(0, 0)]) for _, text in pairs]

        return list(prepare_translations.ntrex_records(tmp_path, aligner))

    (tmp_path / "newstest2019-src.eng.txt").write_text("Don't  go.\nStay.\nCome.\n")
    for name in ("deu", "fra", "zho-CN"):
        (tmp_path / f"newstest2019-ref.{name}.txt").write_text("".join(f"{name}{n}\n" for n in range(3)))
    found = " ".join(each["translation"][0] for each in records())
    assert found == "deu0 fra0 zho-CN0 deu1 zho-CN1 deu2 fra2 zho-CN2"
    assert records()[0]["words"] == ["Do", "n't", "go", "."]
    (tmp_path / "newstest2019-ref.fra.txt").write_text("fra0\n")
    with pytest.raises(SrparseError, match="fra.txt has 1 lines"):
        records()
