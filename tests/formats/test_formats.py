import gzip
import io

import nltk
import pytest
from hypothesis import given
from strategies import AWKWARD_WORDS, quick, shape, trees

from spacy_srparse.errors import FormatError
from spacy_srparse.formats import (
    atomic_output,
    guess_format,
    open_source,
    read_treebank,
    text,
    write_treebank,
)
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.trees.tree import Tree

CLAUSE = "(S (NP (NNS Owls)) (VP (VBP hoot)))"
ROOTED = f"(ROOT {CLAUSE})"


def read(content):
    return list(ptb.read(content.split("\n"), "owls.mrg"))


def strings(found):
    return [ptb.to_string(tree) for tree in found]


def gapped_tree():
    wake, it, up = (Tree("XX", word=word, index=index) for index, word in enumerate(["wake", "it", "up"]))
    return Tree("ROOT", [Tree("VP", [wake, up]), it])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"( {CLAUSE} )", ROOTED),
        (f"({CLAUSE})", ROOTED),
        (ROOTED, ROOTED),
        (CLAUSE, ROOTED),
        (f"( {ROOTED})", ROOTED),
        (f"(TOP {CLAUSE})", f"(TOP {CLAUSE})"),
        (f"(S1 {CLAUSE})", f"(S1 {CLAUSE})"),
        ("( (NP (NN Owl)) (. !) )", "(ROOT (NP (NN Owl)) (. !))"),
        ("(S ( Owls) ( hoot))", "(ROOT (S (XX Owls) (XX hoot)))"),
        ("(\n(S\n(NP (NNS\nOwls\n))\n\n\t( VP ( VBP hoot ) )))", ROOTED),
        ("(ROOT(S(NP(NNS Owls))(VP(VBP hoot))))", ROOTED),
    ],
)
def test_every_root_and_layout_is_read(content, expected):
    assert strings(read(content)) == [expected]
    assert guess_format(content.split("\n"), "owls.txt") == "ptb"


@pytest.mark.parametrize(
    "content",
    [
        "(ROOT (S (NP-SBJ-1 (-NONE- *PRO*)) (VP=2 (VB Go) (SU /))))",
        f"(ROOT (S (VB Say) ( {CLAUSE})))",
        f"(ROOT (S (VB Say) {ROOTED}))",
    ],
)
def test_reading_is_faithful(content):
    assert strings(read(content)) == [content]


def test_leaves_are_unescaped_and_numbered_and_tags_are_kept():
    (tree,) = read("(NP (-LRB- -LRB-) (NNS owl-LRB-s-RRB-) (CD 10\u00a0000) (-RRB- -RCB-))")
    assert [(leaf.index, leaf.label, leaf.word) for leaf in tree.leaves()] == [
        (0, "-LRB-", "("),
        (1, "NNS", "owl(s)"),
        (2, "CD", "10\u00a0000"),
        (3, "-RRB-", "}"),
    ]


def test_a_lone_leaf_is_a_tree_but_no_proof_of_a_treebank():
    assert strings(read("(UH Hello)")) == ["(ROOT (UH Hello))"]
    assert guess_format(["(AP Photo)"]) == "text"


def test_roots_know_their_line():
    found = read(f"\n{CLAUSE} {CLAUSE}\n# a comment (NN here))\n(ROOT\n  {CLAUSE})")
    assert [tree.info["source"] for tree in found] == ["owls.mrg:2", "owls.mrg:2", "owls.mrg:4"]


@pytest.mark.parametrize(
    "header",
    [
        "The Owl Treebank (version 2)",
        "(c) 2020 The Owl Society (see LICENSE)",
        "(Draft version)",
        "(Copyright (c) 2020 by the owls)",
        "(Released under a licence (CC BY))",
        "(CC BY) applies to all of this",
        "1) Do not feed the owls (really,\nnever)",
        "*x*x*x*x*\n*x*  Copyright (C) 1995  *x*\n*x*x*x*x*",
    ],
)
def test_a_header_is_skipped(header):
    content = f"{header}\n\n( {CLAUSE})"
    assert strings(read(content)) == [ROOTED]
    assert guess_format(content.split("\n")) == "ptb"


@pytest.mark.parametrize(
    "damaged",
    [
        CLAUSE[:-1],
        CLAUSE[1:],
        CLAUSE + ")",
        ROOTED[:-1],
        f"( {CLAUSE}",
        "(S NP (NNS Owls)) (VP (VBP hoot)))",
        "(S (NNS Owls (VBP hoot)))",
        "(S (NP (NNS Owls)) hoot)",
        "(S (NP) (VP (VB Go)))",
        "(S (NP (NNS Ow",
        "(S ())",
    ],
)
@pytest.mark.parametrize("neighbour", [CLAUSE, ROOTED, f"( {CLAUSE})"])
@pytest.mark.parametrize("line", [1, 3])
def test_a_damaged_tree_is_reported_at_its_line(damaged, neighbour, line):
    with pytest.raises(FormatError, match=rf"^owls\.mrg:{line}: "):
        read("\n".join([neighbour] * (line - 1) + [damaged] + [neighbour] * 3))


def test_an_unclosed_tree_is_reported_without_reading_the_rest():
    tree = ["( (S (NP (NNS Owls))", "     (VP (VBP hoot))))"]
    lines = iter(tree * 2999 + [tree[0], tree[1][:-1]] + tree * 100)
    with pytest.raises(FormatError, match=r"^owls\.mrg:5999: unbalanced brackets"):
        list(ptb.read(lines, "owls.mrg"))
    assert len(list(lines)) == 199


def test_text_between_trees_is_an_error():
    with pytest.raises(FormatError, match=r"owls\.mrg:2: 'Owls' stands outside any tree"):
        read(f"{CLAUSE}\nOwls hoot\n{CLAUSE}")


@pytest.mark.parametrize("word", ["f(x", ":)", "\\", "a\\(", "New York", "(", "[", "#", "a\nb"])
@pytest.mark.parametrize("tag", ["NN", "", "$(", "a b"])
def test_awkward_leaves_survive(word, tag):
    written = ptb.to_string(Tree("ROOT", [Tree(tag, word=word), Tree("NN", word="owl", index=1)]))
    assert [leaf.word for leaf in read(written)[0].leaves()] == [word, "owl"]
    assert len(nltk.Tree.fromstring(written).pos()) == 2


@quick
@given(trees(words=AWKWARD_WORDS))
def test_round_trip_and_agreement_with_nltk(tree):
    written = "".join(ptb.write([tree]))
    (copy,) = read(written)
    assert shape(copy) == shape(tree)
    assert all(child.parent is node for node in copy.subtrees() for child in node.children)
    nltk_words = [ptb.unescape(word) for word in nltk.Tree.fromstring(written).leaves()]
    assert nltk_words == [leaf.word for leaf in tree.leaves()]


def test_any_node_can_be_written():
    verb_phrase = read(CLAUSE)[0].children[0].children[1]
    assert strings(verb_phrase.subtrees()) == ["(VP (VBP hoot))", "(VBP hoot)"]


def test_depth_is_no_limit():
    content = "(ROOT " + "(NP (NN owl) " * 5000 + "(NN cat)" + ")" * 5001
    assert strings(read(content)) == [content]
    assert guess_format([content]) == "ptb"


def test_a_gap_is_an_error_that_names_discbracket():
    with pytest.raises(FormatError, match="discbracket"):
        ptb.to_string(gapped_tree())


@pytest.mark.parametrize(
    "prose",
    [
        "",
        "Owls hoot.",
        "(Owls hoot.)",
        "(See below) Owls hoot.",
        "(A (very) short story) Owls hoot.",
        "(AP) Owls hoot (loudly).",
        "(Owls (the birds) hoot.)",
        "(Owls hoot (very loudly))",
        "(a) (b) Owls hoot.",
        f"A tree looks like {CLAUSE} in print.",
        "(" * 20_000 + " owls hoot.",
    ],
    ids=lambda prose: prose[:30],
)
def test_prose_is_text(prose):
    assert guess_format([prose]) == "text"


def test_the_extension_decides_when_the_content_does_not():
    assert guess_format([], "owls.MRG.gz") == "ptb"


def test_guessing_loses_nothing_of_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(f"{CLAUSE}\n".encode() * 5000)))
    name, lines = open_source("-")
    assert (name, list(lines)) == ("ptb", [CLAUSE] * 5000)


def test_a_given_format_is_obeyed_and_checked(tmp_path):
    path = tmp_path / "owls.mrg"
    path.write_text(CLAUSE)
    assert open_source(path, "tokens")[0] == "tokens"
    with pytest.raises(FormatError, match="'penn'.*ptb"):
        open_source(path, "penn")


def test_a_folder_is_read_in_order_without_its_notes(tmp_path):
    for name in ["b.mrg", "a/z.txt", "c", ".hidden.mrg", ".git/x.mrg", "README.md", "a/LICENSE"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"(NP (NN {name}))")
    (tmp_path / "splits.md").write_text("# Splits\n(see the paper)\n")
    assert [tree.leaves()[0].word for tree in read_treebank(tmp_path)] == ["a/z.txt", "b.mrg", "c"]


def test_a_damaged_file_in_a_folder_is_not_taken_for_notes(tmp_path):
    (tmp_path / "a.txt").write_text(CLAUSE)
    (tmp_path / "b.txt").write_text(CLAUSE[1:])
    with pytest.raises(FormatError, match=r"b\.txt:1"):
        list(read_treebank(tmp_path))


def test_no_trees_is_an_error(tmp_path):
    (tmp_path / "prose.txt").write_text("Owls hoot.")
    for path in (tmp_path, tmp_path / "prose.txt"):
        with pytest.raises(FormatError, match="no trees found"):
            list(read_treebank(path))


def test_writing_to_a_file_gzip_and_standard_output(tmp_path, capsys):
    expected = "(ROOT (NN café))\n"
    for path in (tmp_path / "out.mrg", tmp_path / "out.mrg.gz", "-"):
        write_treebank(read(expected), path)
    assert (tmp_path / "out.mrg").read_bytes() == expected.encode()
    assert gzip.decompress((tmp_path / "out.mrg.gz").read_bytes()) == expected.encode()
    assert capsys.readouterr().out == expected


def test_a_failure_leaves_no_partial_file_and_the_old_one_whole(tmp_path):
    old = tmp_path / "old.mrg"
    old.write_text("precious")
    for path in (old, tmp_path / "new.mrg"):
        with pytest.raises(FormatError, match="gap"):
            write_treebank([*read(CLAUSE), gapped_tree()], path)
    assert list(tmp_path.iterdir()) == [old]
    assert old.read_text() == "precious"


def test_a_file_can_be_rewritten_in_place_through_a_link(tmp_path):
    path, link = tmp_path / "owls.mrg", tmp_path / "link.mrg"
    path.write_text(CLAUSE)
    path.chmod(0o640)
    link.symlink_to(path)
    write_treebank(read_treebank(link), link)
    assert path.read_text() == ROOTED + "\n"
    assert link.is_symlink()
    assert path.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("name", ["absent/out.mrg", "."])
def test_an_unwritable_path_is_an_error(tmp_path, name):
    with pytest.raises(FormatError, match="cannot be written"), atomic_output(tmp_path / name):
        pass


def test_plain_text_readers():
    lines = ["", "Owls \u00a0hoot ", "  \x1b[32mloudly.\x1b[0m", " ", "", "Go ."]
    assert list(text.paragraphs(lines)) == ["Owls hoot loudly.", "Go ."]
    assert list(text.sentences(lines)) == ["Owls hoot", "loudly.", "Go ."]
    assert list(text.tokens(lines)) == [["Owls", "hoot"], ["loudly."], ["Go", "."]]


@pytest.mark.parametrize("line_break", [" ", "\n"])
def test_a_huge_paragraph_is_cut_between_sentences(line_break):
    content = " ".join(["Owls near Dr. Lee hoot loudly."] * 200)
    pieces = list(text.paragraphs(content.replace(" ", line_break).split("\n"), max_length=200))
    assert " ".join(pieces) == content
    assert all(len(piece) <= 200 and piece.endswith("loudly.") for piece in pieces)


def test_text_with_no_sentence_end_is_still_bounded():
    assert list(text.paragraphs(["owl " * 5], max_length=9)) == ["owl owl", "owl owl", "owl"]
    assert list(text.paragraphs(["x" * 25], max_length=10)) == ["x" * 10, "x" * 10, "x" * 5]
