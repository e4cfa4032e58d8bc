"""CoNLL-U, CoNLL-X, parallel text and attachment scores."""

import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest
from gap_samples import read, written

from spacy_srparse import FormatError, SrparseError
from spacy_srparse.evaluation.attachment import score_dependencies
from spacy_srparse.formats.parallel import ParallelText

CONLLU = """# newdoc id = a
# text = Don't go.
1-2\tDon't\t_\t_\t_\t_\t_\t_\t_\t_
1\tDo\tdo\tAUX\tVB\tMood=Imp\t3\taux\t3:aux\t_
2\tn't\tnot\tPART\tRB\t_\t3\tadvmod\t3:advmod\t_
3\tgo\tgo\tVERB\tVB\t_\t0\troot\t0:root\tSpaceAfter=No
3.1\tgo\tgo\tVERB\tVB\t_\t_\t_\t3:conj\t_
4\t.\t.\tPUNCT\t.\t_\t3\tpunct\t3:punct\t_

# translation = Ja !
# alignment = 0-0
1\tYes\t_\tINTJ\tUH\t_\t0\troot\t_\t_

"""
CONLLX = "1\tOwls\towl\tN\tNNS\t_\t2\tSBJ\t2\tSBJ\n2\thoot\thoot\tV\tVBP\t_\t0\tROOT\t0\tROOT\n\n"


def test_a_file_comes_out_as_it_went_in():
    assert written(read(CONLLU), "conllu") == CONLLU
    assert written(read(CONLLX), "conllx") == CONLLX
    assert written(read(f"A Treebank\nby nobody\n\n{CONLLU.rstrip()}"), "conllu") == CONLLU


def test_a_parse_changes_only_heads_and_labels():
    first, second = read(CONLLU)
    parsed = replace(first, heads=[2, 0, -1, 2], labels=["aux", "dep", "root", "punct"])
    assert written([parsed, second], "conllu") == CONLLU.replace("3\tadvmod", "1\tdep")
    assert (second.translation, second.alignment) == (["Ja", "!"], [(0, 0)])


def test_conllx_has_words_alone():
    lines = written(read(CONLLU), "conllx").split("\n")
    assert [line.partition("\t")[0] for line in lines] == ["1", "2", "3", "4", "", "1", "", ""]
    assert lines[0].endswith("aux\t_\t_")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\t3\taux", "\t9\taux", "a.txt:4: the head '9'"),
        ("\tMood=Imp", "", "a.txt:4: expected 10 columns"),
        ("2\tn't", "5\tn't", "a.txt:5: expected word 2"),
        ("= 0-0", "= 9-0", "a.txt:11: The link 9-0 is out of range"),
        ("= 0-0", "= 0-2", "a.txt:11: The link 0-2 is out of range"),
        ("= 0-0", "= 0:0", "a.txt:11: The link '0:0'"),
        ("\t0\troot\t0", "\t1\troot\t0", "a.txt:1: .* cycle"),
        ("\t3\taux", "\t_\taux", "a.txt:1: word 1 .* no head"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, message):
    with pytest.raises(FormatError, match=message):
        read(CONLLU.replace(old, new), "conllu")[0].checked_heads()


def test_scores_leave_out_punctuation_unless_asked():
    gold = read(CONLLU)
    predicted = read(CONLLU.replace("3\tpunct", "1\tpunct").replace("3\taux", "3\taux:pass"))
    assert score_dependencies(gold, predicted) == {"uas": 100, "las": 75, "sentences": 2}
    assert score_dependencies(gold, predicted, with_punctuation=True) == {
        "uas": 80,
        "las": 60,
        "sentences": 2,
    }
    with pytest.raises(SrparseError, match="sentence 2: .*'Yes'.*no more"):
        score_dependencies(gold, predicted[:1])


def attach(tmp_path, translations, alignments=None):
    paths = []
    for name, text in (("target.txt", translations), ("links.txt", alignments)):
        paths.append(text and tmp_path / name)
        (tmp_path / name).write_text(text or "")
    return list(ParallelText(*paths).attach(read(CONLLU)))


def test_files_of_translations_and_links_replace_the_comments(tmp_path):
    first, second = read(written(attach(tmp_path, "Geh nicht !\n\n", "2-0 1-1\n\n"), "conllu"))
    assert (first.translation, first.alignment) == (["Geh", "nicht", "!"], [(2, 0), (1, 1)])
    assert (second.translation, second.alignment) == (None, None)


@pytest.mark.parametrize(
    ("translations", "alignments", "message"),
    [
        ("a\n", "0-0\n0-0\n", r"target.txt:2: the file ends, but sentence 2 \(a.txt:10\)"),
        ("a\nb\n", "0-0\n0-0\n0-0\n", "links.txt:3: this line has no sentence"),
        ("a\nb\n", "0-0\n0-1\n", "links.txt:2: The link 0-1"),
    ],
)
def test_parallel_files_out_of_step(tmp_path, translations, alignments, message):
    with pytest.raises(FormatError, match=message):
        attach(tmp_path, translations, alignments)


def test_translations_without_links_get_those_that_both_directions_agree_on(tmp_path, monkeypatch):
    def align(source, target, links_filename_fwd, links_filename_rev, quiet):
        assert (source, target) == (["Do n't go ."], ["Geh nicht"])
        for path, links in ((links_filename_fwd, "2-0 1-1\n"), (links_filename_rev, "0-0 1-1 2-0\n")):
            (tmp_path / path).write_text(links)

    monkeypatch.setitem(
        sys.modules, "eflomal", SimpleNamespace(Aligner=lambda **_: SimpleNamespace(align=align))
    )
    assert [each.alignment for each in attach(tmp_path, "Geh nicht\n\n")] == [[(1, 1), (2, 0)], None]
    monkeypatch.setitem(sys.modules, "eflomal", None)
    with pytest.raises(SrparseError, match="needs eflomal"):
        attach(tmp_path, "Geh nicht\n\n")
