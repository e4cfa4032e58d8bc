import json
import pickle
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import ParentedTree, tgrep
from pipeline_helpers import OWL, TEXT, bare
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab
from strategies import quick, shape, trees

import spacy_srparse
from spacy_srparse import NotParsedError, PatternError, SrparseError
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.formats.treebanks import discbracket, ptb
from spacy_srparse.patterns.syntax import compile_pattern

TREE = (
    "(S (NP-SBJ (PRP$ Its) (NN owl)) (VP (MD will) (VP (VB eat) (NP (NP (NNS mice)) (, ,) (NP (NNS mice))))))"
)
GAPPED = "(ROOT (S (VP (WP 0=What) (VB 3=eat)) (VBP 1=do) (NP (NNS 2=owls))))"
TGREP = cache(tgrep.tgrep_compile)
SHARED_WITH_TGREP = [
    *(arrow + kind for arrow in "<>" for kind in ("", ",", "-", "2", "-2", ":")),
    *(arrows + kind for arrows in ("<<", ">>") for kind in ("", ",", ":")),
    *(sister + order for sister in ("", "$") for order in (".", "..", ",", ",,")),
    "$",
]


def found(pattern, text=TREE, reader=ptb):
    (tree,) = reader.read([text], "a test")
    return [repr(each.node)[1:-1] for each in compile_pattern(pattern).search(tree)]


@pytest.fixture(scope="module")
def gapped():
    return PARSERS["discontinuous"].gold_doc(next(discbracket.read([GAPPED], "a test")), Vocab())


@quick
@given(trees(tags=st.sampled_from(["DT", "NN"]), labels=st.sampled_from(["NP", "VP"])))
def test_relations_agree_with_nltk(tree):
    for leaf in tree.leaves():
        leaf.word += str(leaf.index)  # tgrep takes equal subtrees for the same one.
    theirs = ParentedTree.fromstring(ptb.to_string(tree))
    places = dict(zip(tree.subtrees(), (each.treeposition() for each in theirs.subtrees()), strict=True))
    for operator in SHARED_WITH_TGREP:
        for pattern in (f"NP {operator} VP", f"/N/ !{operator} /P/"):
            expected = [each.treeposition() for each in theirs.subtrees() if TGREP(pattern)(each)]
            assert [places[each.node] for each in compile_pattern(pattern).search(tree)] == expected, pattern


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("NN < owl", ["NN: owl"]),
        ("owl|will", ["NN: owl", "MD: will"]),
        ("PRP$ $ NN", ["PRP$: Its"]),
        ("@NP $ VP", ["NP-SBJ: Its owl"]),
        ("/^np-/i", ["NP-SBJ: Its owl"]),
        ('__ < ","  > NP', [",: ,"]),
        ("!NP|VP > VP", ["MD: will", "VB: eat"]),
        ("VP [< MD | < VB] & !> S", ["VP: eat mice , mice"]),
        ("VP < MD | < JJ", ["VP: will eat mice , mice"]),
        ("MD | VB $ NP", ["MD: will", "VB: eat"]),
        ("VP < (VB $+ (NP <- NP))", ["VP: eat mice , mice"]),
        ("VP <# VB", ["VP: eat mice , mice"]),
        ("eat >># VP", ["VB: eat"]),
        ("S <+(VP) NP", ["S: Its owl will eat mice , mice"]),
        ("S <+(VP) NNS", []),
        ("MD .+(VB) NNS", ["MD: will"]),
        ("VB <<- eat >>, VP", ["VB: eat"]),
        ("NP <= NNS !$ VB", ["NP: mice", "NP: mice"]),
        ("MD : NN", ["MD: will"]),
        ("MD == VB", []),
        ("(__=word !< __) .. ~word", ["NNS: mice"]),
        ("NP=one $ (NP !== =one) , VB", ["NP: mice"]),
        ("VB ?$ JJ=adjective", ["VB: eat"]),
        ("VP (< MD | < VB) !(> S)", ["VP: eat mice , mice"]),
        ("VP (< JJ) | (!< MD < VB)", ["VP: eat mice , mice"]),
        ("JJ | (VP < VB)", ["VP: eat mice , mice"]),
        ("VP !!< VB", ["VP: eat mice , mice"]),
        ("_ROOT_ < S", ["ROOT: Its owl will eat mice , mice"]),
        ("S > !_ROOT_", []),
        ("_ROOT_|MD !< S", ["MD: will"]),
        ("@NP <... { PRP$; NN }", ["NP-SBJ: Its owl"]),
        ('NP <... { NP ; "," }', []),
        ("NP <... { (NP < NNS) ; __ ; NP }", ["NP: mice , mice"]),
        ("VP !<... { MD ; VP }", ["VP: eat mice , mice"]),
        ("/^o/ <... {}", ["NN: owl"]),
        ("VP <<< will", ["VP: will eat mice , mice"]),
        ("VP <<< MD", []),
        ("VP <<<2 eat", ["VP: will eat mice , mice"]),
        ("__ <<<-1 owl", ["NP-SBJ: Its owl", "NN: owl"]),
        ("__ >>> NP-SBJ", ["PRP$: Its", "NN: owl"]),
        ("__ >>>-2 S", [",: ,"]),
        ("S <+[VP] NP", ["S: Its owl will eat mice , mice"]),
        ("S <+/^V/ VB", ["S: Its owl will eat mice , mice"]),
        ("S <+(!@NP) NN|NNS", []),
        ("@NP=first-np .. @~first-np > S", ["NP-SBJ: Its owl"]),
        ("VP=a < (!~a < will)", ["VP: will eat mice , mice"]),
        ("/^(.)P$/#1%x < /^(.)B/#1%x", ["VP: eat mice , mice"]),
        ("/^(.)P$/#1%x !< /^(.)/#1%x", []),
        ("VP#1%x < (!__#1%x < eat)", ["VP: eat mice , mice"]),
        ("S << /^(.)/#1%x << (MD $ /^(.)/#1%x)", ["S: Its owl will eat mice , mice"]),
    ],
)
def test_the_language(pattern, expected):
    assert found(pattern) == expected


def test_brackets_and_hyphens_in_labels():
    text = "(NP (-LRB- -LRB-) (NN co-op))"
    assert (
        found("NP <-LRB-", text) == found("NP << co-op", text) == found('NP << "("', text) == ["NP: ( co-op"]
    )


def test_an_expression_can_spell_a_bracket_either_way():
    text = "(NP (-LRB- -LRB-) (NN co-op))"
    assert found("__ < /^-[LR]RB-$/ > NP", text) == found(r"__ < /^\(/", text) == ["-LRB-: ("]


def test_a_star_is_a_word():
    assert found("-NONE- < *", "(S (-NONE- *PRO*) (VB Sit) (-NONE- *))") == ["-NONE-: *"]


def test_variables_tie_a_trace_to_its_filler():
    text = "(S (WHNP-1 (WP who)) (WHADVP-2 (WRB how)) (VP (VB ask) (NP (-NONE- *T*-2))))"
    assert found(r"/^WH.*-(\d+)$/#1%index .. /^\*T\*-(\d+)$/#1%index", text) == ["WHADVP-2: how"]


def test_every_mark_of_an_annotation_ends_the_basic_label():
    text = "(S (NP^S (NN a)) (NP~1 (NN b)) (NP_x (NN c)) (NP#2 (NN d)) (NP=3 (NN e)) (NPS (NN f)))"
    assert [each[-1] for each in found("@NP", text)] == list("abcde")


def test_heads_do_not_depend_on_function_tags():
    text = "(S (NP-SBJ (DT A) (NN fox)) (VP (VBD ate) (NP-TMP (NN day) (CC and) (NN night))))"
    assert found("__ ># @NP", text) == ["NN: fox", "NN: day"]


def test_a_chain_is_broken_by_a_word_inside_a_phrase():
    text = "(NP (NP (DT the) (NN barn)) (JJ old) (NN door) (NP (RB just) (DT a)) (JJ new) (JJ red) (NN key))"
    assert found("NN ,+(JJ) DT", text) == ["NN: barn", "NN: key"]


@quick
@given(trees(tags=st.sampled_from(["DT", "JJ"]), labels=st.sampled_from(["NP", "VP"])))
def test_a_relation_and_its_reverse_hold_of_the_same_pairs(tree):
    def pairs(pattern):
        return {(id(each.named["a"]), id(each.named["b"])) for each in compile_pattern(pattern).search(tree)}

    reverses = {"<<<": ">>>", "<<<2": ">>>2", "<<#": ">>#", ".+(JJ|NP)": ",+(JJ|NP)", "<+(NP)": ">+(NP)"}
    for forward, backward in reverses.items():
        assert pairs(f"__=a {forward} __=b") == pairs(f"__=b {backward} __=a")


def test_a_gapped_phrase_precedes_only_what_follows_its_last_word():
    assert found("VP .. __", GAPPED, discbracket) == []
    assert found("WP . VBP $+ VB", GAPPED, discbracket) == ["WP: What"]


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("", "expected a label"),
        ("NP <", r"expected a label.*\n  NP <\n      \^"),
        ("NP PP", "expected a relation"),
        ("NP < (PP", r"or \)"),
        ("NP <... DT", "in braces"),
        ("NP <... { DT ; NN", "or }"),
        ("NP <<<0 owl", "operator <<<0 is not"),
        ("NP <0 DT", "operator <0 is not"),
        ("/(.)/#2%x", "no group 2"),
        ("/(.)/#x", "a group's number"),
        (r"/\p{Owl}/", "unknown property"),
        (r"/(\p{L}{9999}){9999}/", "repeats"),
        ("/(.)/#1%x < =x", "named x"),
        ("/(/", "regular expression"),
        ("NP < =x", "named x"),
        ("(" * 5000, "50 brackets"),
    ],
)
def test_a_bad_pattern_says_where_and_why(pattern, cause):
    with pytest.raises(PatternError, match=cause):
        compile_pattern(pattern)


def test_matches_are_labelled_spans_with_their_named_nodes(english):
    doc = english(TEXT)
    (match,) = doc._.search("VP <# __=verb < NP=object")
    assert isinstance(match, Span)
    assert (match.text, match.label_, match.node.head.text) == ("saw a mouse", "VP", "saw")
    assert {name: each.text for name, each in match.named.items()} == {"verb": "saw", "object": "a mouse"}
    assert [each.named["word"].text for each in doc._.trees[0].search("NP < __=word > S")] == ["The", "owl"]
    assert [each.text for each in match.node.search("NP >> S")] == ["a mouse"]
    assert [each.text for each in doc[2:7]._.search("NP")] == ["a mouse", "It"]


def test_a_match_with_a_gap_has_no_span(gapped):
    with_gap, plain = gapped._.search("VP|NP")
    assert (with_gap.span, with_gap.text, [token.i for token in with_gap]) == (None, "What … eat", [0, 3])
    assert (plain.span.start, plain.span.end) == (2, 3)
    assert [each.label_ for each in spacy_srparse.phrases(gapped)] == ["S", "NP"]


def test_short_ways(english):
    doc = english("The owl said that it saw a mouse. It flew.")
    assert [each.text for each in spacy_srparse.phrases(doc, "NP")] == ["The owl", "it", "a mouse", "It"]
    assert [each.label_ for each in spacy_srparse.clauses(doc)] == ["S", "SBAR", "S", "S"]
    assert spacy_srparse.smallest_phrase(doc[5:7]).text == "saw a mouse"
    assert spacy_srparse.smallest_phrase(doc[7], "SBAR").text == "that it saw a mouse"
    assert spacy_srparse.smallest_phrase(doc[7:10]) is None
    doc.spans["phrases"] = spacy_srparse.phrases(doc)
    copy = Doc(Vocab()).from_bytes(doc.to_bytes())
    assert copy.spans["phrases"][1].label_ == "NP"
    with pytest.raises(NotParsedError):
        spacy_srparse.phrases(bare()("Owls hoot"))
    with pytest.raises(SrparseError, match="parsed Doc"):
        spacy_srparse.phrases("Owls hoot")


def test_the_binarised_tree(english):
    tree = english(TEXT)._.trees[0]
    binary = tree.binarized()
    assert str(binary) == f"(ROOT (S (@{OWL[1:-7]}) (. .)))"
    assert (binary.head.text, binary.children[0].children[0].span.text) == ("saw", "The owl saw a mouse")
    assert str(tree) == f"(ROOT {OWL})"


@quick
@given(trees(gaps=True))
def test_any_node_can_be_pickled(tree):
    leaf, root = pickle.loads(pickle.dumps((tree.leaves()[-1], tree)))
    assert shape(root) == shape(tree)
    assert leaf is root.leaves()[-1]


def test_every_label_of_the_bundled_model_is_explained(english):
    assert all(map(spacy_srparse.explain, english.get_pipe("sr_constituency").labels))
    assert spacy_srparse.explain("NP-SBJ") == "noun phrase"
    assert spacy_srparse.explain("ZZZ") is None


def test_the_command(srparse, tmp_path):
    (tmp_path / "trees.mrg").write_text(f"{OWL}\n{TREE}\n")
    (tmp_path / "gaps.dbr").write_text(GAPPED)
    (tmp_path / "news.txt").write_text(TEXT)
    assert srparse("search", "NP < DT=d > S", "trees.mrg").out == "(NP (DT The) (NN owl))\td=(DT The)\n"
    assert srparse("search", "VP < WP", "gaps.dbr").out == "(VP (WP 0=What) (VB 3=eat))\n"
    assert srparse("search", "NP", "--format", "words", "news.txt").out == "The owl\na mouse\nIt\n"
    assert srparse("search", "VP", "trees.mrg", "gaps.dbr", "--count").out == "4\n"
    match = json.loads(srparse("search", "MD", "trees.mrg", "--format", "jsonl").out)
    assert (match["file"], match["sentence"], match["positions"]) == ("trees.mrg", 2, [2])
    assert "none" in srparse("search", "NP", "news.txt", "--parser", "dependency", status=1).err
