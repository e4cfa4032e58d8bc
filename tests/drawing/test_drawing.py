import re
import shutil
import struct
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from pipeline_helpers import OWL, TEXT, bare, sentence
from strategies import AWKWARD_WORDS, quick, trees

from spacy_srparse import FormatError
from spacy_srparse.drawing import draw, image, images, picture
from spacy_srparse.drawing.svg import printable
from spacy_srparse.formats.columns import aligned
from spacy_srparse.formats.treebanks import discbracket, ptb
from spacy_srparse.trees.dependency import DependencySentence
from spacy_srparse.trees.tree import Tree

EXTENSIONS = {
    "sr_constituency": "trees",
    "sr_discontinuous": "disco_trees",
    "sr_dependency": "dep_trees",
    "sr_hpsg": "hpsg",
}
SPECIAL = [*"$%&_#\\{}[]~^,=α猫", "--", r"\end{forest}"]
ESCAPED = [
    *(f"\\{char}" for char in "$%&_#"),
    *(r"\textbackslash{}", r"\{", r"\}", "[", "]", r"\textasciitilde{}", r"\textasciicircum{}", ",", "="),
    *(r"\ensuremath{\alpha}", "猫", "-{}-", r"\textbackslash{}end\{forest\}"),
]
GAPPED = "(S (VP (WP 0=What) (VB 2=eat)) (VBP 1=do))"


def special_tree():
    return Tree("NP=1", [Tree("PRP$", word=word, index=index) for index, word in enumerate(SPECIAL)])


def special_arcs():
    blanks = [""] * len(SPECIAL)
    heads = list(range(-1, len(SPECIAL) - 1))
    return DependencySentence(SPECIAL, SPECIAL, blanks, blanks, heads, SPECIAL, SPECIAL, [(0, 2)])


def texts(svg):
    """Each text and its place."""
    elements = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return [(each.text, float(each.get("x")), float(each.get("y"))) for each in elements]


def test_a_tree_in_the_terminal():
    assert picture(next(ptb.read([OWL], "a test")), "text").splitlines() == [
        "ROOT ── S ┬─ NP ┬─ DT The",
        "          │     └─ NN owl",
        "          ├─ VP ┬─ VBD saw",
        "          │     └─ NP ┬─ DT a",
        "          │           └─ NN mouse",
        "          └─ . .",
    ]


def test_crossing_branches_in_the_terminal():
    (tree,) = discbracket.read([GAPPED], "a test")
    assert picture(tree, "text").splitlines() == [
        "ROOT ── S ┬─ VP ┬─ WP What",
        "          └─────│─ VBP do",
        "                └─ VB eat",
    ]


def test_dependencies_with_their_alignment():
    parsed = DependencySentence(
        ["Owls", "hoot"],
        ["NNS", "VBP"],
        [""] * 2,
        [""] * 2,
        [1, -1],
        ["nsubj", "root"],
        ["猫头鹰", "叫"],
        [(0, 0), (1, 1)],
    )
    assert picture(parsed, "text").splitlines() == [
        "┌>  Owls  NNS  nsubj of hoot  猫头鹰",
        "└─  hoot  VBP  root           叫",
    ]
    assert {"nsubj", "root", "猫头鹰"} <= {text for text, _, _ in texts(picture(parsed, "svg"))}


def test_wide_characters_take_two_cells():
    assert aligned([("猫", "a"), ("e\u0301", "b")]) == ["猫  a", "e\u0301   b"]


@quick
@given(trees(words=AWKWARD_WORDS, gaps=True))
def test_every_node_has_a_place_of_its_own_and_words_keep_their_order(tree):
    words, found = [printable(leaf.word) for leaf in tree.leaves()], texts(picture(tree, "svg"))
    assert len({place[1:] for place in found}) == len(list(tree.subtrees())) + len(words)
    bottom = max(y for _, _, y in found)
    assert [text for text, _, y in sorted(found, key=lambda each: each[1]) if y == bottom] == words
    lines = picture(tree, "text").split("\n")
    assert all(line.endswith(word) for line, word in zip(lines, words, strict=True))


@pytest.mark.parametrize("factory", EXTENSIONS)
def test_words_stay_text(factory):
    nlp = bare(**{factory: {}})
    (analysis,) = nlp(sentence(nlp, ["<script>", "&amp;", "\x1b[2J", '"', "</svg>"]))._.get(
        EXTENSIONS[factory]
    )
    assert {"<script>", "&amp;", "</svg>"} <= {text for text, _, _ in texts(analysis._repr_svg_())}
    assert "<script" not in analysis.to_string("html") + analysis._repr_html_()
    assert "\x1b" not in analysis.to_string("text")


def test_depth_is_no_limit():
    (tree,) = ptb.read(["(NP (NN owl) " * 1200 + "(NN owl)" + ")" * 1200], "a test")
    assert picture(tree, "text").count("owl") == picture(tree, "svg").count("owl") == 1201
    assert picture(tree, "latex").count("owl") == 1201


def test_the_command(srparse, tmp_path):
    (tmp_path / "news.txt").write_text(TEXT)
    (tmp_path / "flat.mrg").write_text("(X (XX Owls) (XX hoot))")
    assert srparse("draw", "flat.mrg").out.startswith("ROOT ── X ┬─ XX Owls")
    assert "XX" not in srparse("draw", "flat.mrg", "--parse").out
    srparse("draw", "news.txt", "--output", "page.HTML")
    page = (tmp_path / "page.HTML").read_text("utf8")
    assert page.count("<svg") == 2
    assert "src=" not in page
    srparse("draw", "news.txt", "--first", 2, "--limit", 1, "--output", "one.svg")
    assert {"flew", "owl"} & {text for text, _, _ in texts((tmp_path / "one.svg").read_text("utf8"))} == {
        "flew"
    }


def test_latex_has_the_tree_with_its_words_escaped():
    _, _, *lines, _ = picture(special_tree(), "latex").splitlines()
    assert lines[0] == "[{NP=1}"
    assert "".join(lines[1:]) == "".join(rf"  [{{PRP\$}} [{{{word}}}]]" for word in ESCAPED) + "]"


def test_latex_keeps_the_order_of_words_around_a_gap():
    places = re.findall(
        r"\[(What|do|eat),.*?x=([\d.]+)em", picture(next(discbracket.read([GAPPED], "")), "latex")
    )
    assert [word for word, _ in sorted(places, key=lambda each: float(each[1]))] == ["What", "do", "eat"]


def test_latex_has_a_column_for_each_word_and_an_edge_for_each_arc():
    text = picture(special_arcs(), "latex")
    assert text.splitlines()[2].count(r"\&") == len(SPECIAL) - 1
    edges = re.findall(r"\\depedge\[.*?\]\{(\d+)\}\{(\d+)\}", text)
    assert edges == [(str(word), str(word + 1)) for word in range(1, len(SPECIAL))]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(tmp_path):
    sentences = [special_tree(), special_arcs(), *discbracket.read([GAPPED], "")]
    (tmp_path / "parses.tex").write_text("".join(draw(sentences, "latex")), "utf8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "parses.tex"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace").stdout
    if missing := re.search(r"File `(\S+)' not found", printed):
        pytest.skip(f"LaTeX lacks {missing[1]}")
    assert "(3 pages" in printed


def test_a_png_is_the_svg_enlarged_as_far_as_its_limit_allows(monkeypatch):
    def width(data):
        return struct.unpack(">8xI4sI", data[:20])[2]

    root = ElementTree.fromstring(picture(special_tree(), "svg"))
    plain = int(root.get("width"))
    assert width(image([special_tree()], "png")) == 3 * plain
    monkeypatch.setattr(images, "_MAX_PIXELS", 2 * plain * int(root.get("height")))
    assert plain < width(image([special_tree()], "png")) < 2 * plain
    with pytest.raises(FormatError, match="pdf or svg"):
        image([special_tree()] * 3, "png")


def test_images_and_strings_point_to_each_other():
    with pytest.raises(FormatError, match="to_image"):
        picture(special_tree(), "png")
    with pytest.raises(FormatError, match="to_string"):
        image([special_tree()], "svg")


def test_the_extension_gives_the_format(srparse):
    Path("owls.mrg").write_text(f"{OWL}\n{OWL}\n")
    starts = {"a.PNG": b"\x89PNG", "a.pdf": b"%PDF", "a.tex": b"\\documentclass", "a.txt": b"ROOT"}
    for name, start in starts.items():
        srparse("draw", "owls.mrg", "--output", name)
        assert Path(name).read_bytes().startswith(start)
    assert len(re.findall(rb"/Type\s*/Page\b", Path("a.pdf").read_bytes())) == 2


def test_no_file_is_left_where_a_picture_cannot_be_made(srparse, monkeypatch):
    Path("owls.mrg").write_text(OWL)
    assert "latex, png, pdf" in srparse("draw", "owls.mrg", "--output", "a.jpg", status=1).err
    assert "srparse draw" in srparse("search", "NP", "owls.mrg", "--output", "a.png", status=1).err
    for name in ("a.pdf", "a.tex"):
        assert "no sentence" in srparse("draw", "owls.mrg", "--first", 2, "--output", name, status=1).err
    monkeypatch.setitem(sys.modules, "typst", None)
    assert "`pictures` extra" in srparse("draw", "owls.mrg", "--output", "a.png", status=1).err
    assert not list(Path().glob("a.*"))
