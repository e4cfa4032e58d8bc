from xml.etree import ElementTree

import pytest
from hypothesis import given
from pipeline_helpers import OWL, TEXT, bare, sentence
from strategies import AWKWARD_WORDS, quick, trees

from spacy_srparse.drawing import picture
from spacy_srparse.drawing.svg import printable
from spacy_srparse.formats.columns import aligned
from spacy_srparse.formats.treebanks import discbracket, ptb
from spacy_srparse.trees.dependency import DependencySentence

EXTENSIONS = {
    "sr_constituency": "trees",
    "sr_discontinuous": "disco_trees",
    "sr_dependency": "dep_trees",
    "sr_hpsg": "hpsg",
}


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
    (tree,) = discbracket.read(["(S (VP (WP 0=What) (VB 2=eat)) (VBP 1=do))"], "a test")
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
