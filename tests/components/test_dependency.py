"""`sr_dependency` in a pipeline, with every algorithm."""

import json
import sys

import pytest
from pipeline_helpers import ROOT, UNTRAINED, bare, read_examples, sentence
from spacy import displacy
from spacy.matcher import DependencyMatcher
from spacy.tokens import Doc
from spacy.training import Example

from spacy_srparse import ModelError, SrparseError
from spacy_srparse.cli import main
from spacy_srparse.components.dependency import ALGORITHMS
from spacy_srparse.parsers.dependency.graph_model import ALGORITHMS as LENGTH_LIMITS
from spacy_srparse.pipelines import bundled_pipeline

TREEBANK = ROOT / "tests" / "data" / "train.conllu"


@pytest.fixture(scope="module")
def nlp():
    return bundled_pipeline("en", "sr_dependency", {})


def trained(examples_of, algorithm="arc-standard", epochs=15):
    nlp = bare(sr_dependency={**UNTRAINED, "algorithm": algorithm})
    parser, examples = nlp.get_pipe("sr_dependency"), examples_of(nlp)
    parser.initialize(lambda: examples, nlp=nlp, training={"min_updates": 1, "minibatch": 1})
    for _ in range(epochs):
        parser.update(examples)
    return nlp, parser, examples


def toy_examples(nlp):
    return read_examples(nlp, TREEBANK, parser="dependency", gold_tags=True)


def test_heads_labels_and_the_tools_that_read_them(nlp):
    doc = nlp("The owl saw a mouse. It flew away.")
    assert [(token.dep_, token.head.i) for token in doc[:6]] == [
        ("det", 1), ("nsubj", 2), ("ROOT", 2), ("det", 4), ("obj", 2), ("punct", 2),
    ]  # fmt: skip
    tree = doc._.dep_trees[1]
    assert (tree.heads, tree.labels[1], tree.tokens[0].i) == ([1, -1, 1, 1], "root", 6)
    assert tree.to_string().startswith("# text = It flew away.\n1\tIt\t_\tPRON\tPRP\t_\t2\tnsubj")
    matcher = DependencyMatcher(nlp.vocab)
    subject = {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "subject", "RIGHT_ATTRS": {"DEP": "nsubj"}}
    matcher.add("clause", [[{"RIGHT_ID": "verb", "RIGHT_ATTRS": {"POS": "VERB"}}, subject]])
    assert [tokens for _, tokens in matcher(doc)] == [[2, 1], [7, 6]]
    assert "nsubj" in displacy.render(doc)


def test_white_space_keeps_the_sentence_bounds(nlp):
    words, starts = (
        ["\n", "Owls", " ", "hoot", "\n", "\n\n", "Go"],
        [True, False, False, False, False, True, True],
    )
    doc = nlp(Doc(nlp.vocab, words, sent_starts=starts))
    assert [sent.start for sent in doc.sents] == [0, 5, 6]
    assert [len(tree.heads) for tree in doc._.dep_trees] == [2, 1]


def test_set_heads_off_leaves_the_tokens_alone(nlp, monkeypatch):
    monkeypatch.setattr(nlp.get_pipe("sr_dependency"), "set_heads", False)
    doc = nlp("The owl slept.")
    assert not doc.has_annotation("DEP")
    assert doc._.dep_trees[0].heads == [1, 2, -1, 2]


@pytest.mark.parametrize(
    ("text", "chunks"),
    [
        ("The old owl saw a mouse in the barn.", ["The old owl", "a mouse", "the barn"]),
        ("My sister's dog is a good swimmer.", ["My sister's dog", "a good swimmer"]),
        ("She met John Smith and his wife.", ["She", "John Smith", "his wife"]),
    ],
)
def test_noun_chunks(nlp, text, chunks):
    assert [chunk.text for chunk in nlp(text).noun_chunks] == chunks


def test_noun_chunks_with_no_tagger_in_the_pipeline():
    alone = bare(sr_dependency={})
    assert [chunk.text for chunk in alone(sentence(alone, "The owl saw a mouse .")).noun_chunks] == [
        "The owl",
        "a mouse",
    ]


def test_noun_chunks_of_another_parser_are_still_spacys(nlp):
    doc = Doc(nlp.vocab, ["in", "barns"], pos=["ADP", "NOUN"], heads=[0, 0], deps=["ROOT", "pobj"])
    assert [chunk.text for chunk in doc.noun_chunks] == ["barns"]


@pytest.mark.parametrize(("alignment", "link"), [("9-0", "9-0"), ([(0, 5)], "0-5"), ([(-1, 0)], "-1-0")])
def test_a_link_out_of_range_is_named(nlp, alignment, link):
    doc = sentence(nlp, "Owls hoot .")
    doc._.translation, doc._.alignment = ["Eulen", "rufen"], alignment
    with pytest.raises(SrparseError, match=f"link {link} "):
        nlp(doc)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_learns_and_is_saved(algorithm):
    nlp, parser, examples = trained(toy_examples, algorithm)
    scores = nlp.evaluate(examples)
    # One arc of the treebank crosses another, and only the unrestricted decoders can find it.
    is_projective = algorithm.startswith(("arc", "eisner"))
    assert scores["dep_las"] == pytest.approx(28 / 29 if is_projective else 1)
    loaded = bare(sr_dependency={**UNTRAINED, "algorithm": algorithm})
    loaded.get_pipe("sr_dependency").from_bytes(parser.to_bytes())
    assert loaded.evaluate(toy_examples(loaded))["dep_las"] == scores["dep_las"]
    if algorithm in LENGTH_LIMITS:
        too_many = LENGTH_LIMITS[algorithm] + 1
        with pytest.raises(SrparseError, match=f"{too_many} words.*at most"):
            nlp(sentence(nlp, ["owl"] * too_many, tags=["NN"] * too_many))


def test_the_ilp_gives_a_head_one_subject_where_mst_gives_two(monkeypatch):
    def two_subjects(nlp):
        gold = {
            "heads": [2, 2, 2, 2],
            "deps": ["nsubj", "nsubj", "ROOT", "punct"],
            "tags": ["N", "N", "V", "."],
        }
        return [
            Example(
                sentence(nlp, "owls mice ran .", tags=gold["tags"]),
                Doc(nlp.vocab, ["owls", "mice", "ran", "."], **gold),
            )
        ]

    nlp, parser, (example,) = trained(two_subjects, "mst")
    subjects = {}
    for parser.algorithm in ("mst", "ilp", "ilp-flow"):
        doc = nlp(example.predicted.copy())
        subjects[parser.algorithm] = [child.dep_ for child in doc[2].children].count("nsubj")
    assert subjects == {"mst": 2, "ilp": 1, "ilp-flow": 1}
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.raises(SrparseError, match="highspy"):
        nlp(example.predicted.copy())


def test_weights_for_another_algorithm_are_refused(nlp, monkeypatch):
    monkeypatch.setattr(nlp.get_pipe("sr_dependency"), "algorithm", "mst")
    with pytest.raises(ModelError, match="trained for arc-standard"):
        nlp("Owls hoot.")


def test_swap_learns_a_crossing_arc_and_shows_its_steps():
    words, tags, heads = ["Owls", "came", "that", "hoot"], ["NNS", "VBD", "WDT", "VBP"], [1, 1, 3, 0]

    def unparsed(nlp):
        return Doc(nlp.vocab, words, tags=tags, sent_starts=[True, False, False, False])

    def examples(nlp):
        deps = ["nsubj", "ROOT", "nsubj", "acl"]
        return [Example(unparsed(nlp), Doc(nlp.vocab, words, tags=tags, heads=heads, deps=deps))]

    nlp, parser, _ = trained(examples, "swap", epochs=40)
    doc = nlp(unparsed(nlp))
    assert [token.head.i for token in doc] == heads
    (steps,) = parser.trace(doc)
    assert [tuple(step) for step in steps[6:]] == [
        ("Owls came hoot", "", "swap"),
        ("Owls hoot", "came", "right-arc"),
        ("Owls hoot", "came", "label acl"),
        ("Owls", "came", "shift"),
        ("Owls came", "", "left-arc"),
        ("Owls came", "", "label nsubj"),
        ("came", "", ""),
    ]


def test_a_translation_settles_an_attachment():
    """The paper's example: the same words, and two translations."""
    words, tags = ["I", "saw", "Bill", "with", "binoculars"], ["PRP", "VBD", "NNP", "IN", "NNS"]
    readings = {1: "0-0 3-1 4-2 1-3 2-4", 2: "0-0 1-1 3-2 4-3 2-4"}

    def doc_with(nlp, links, **annotations):
        doc = Doc(nlp.vocab, words, tags=tags, **annotations or {"sent_starts": [True] + [False] * 4})
        doc._.alignment = links
        return doc

    def examples(nlp):
        deps = ["nsubj", "ROOT", "obj", "case", "mod"]
        return [
            Example(doc_with(nlp, links), doc_with(nlp, links, heads=[1, 1, 1, 4, head], deps=deps))
            for head, links in readings.items()
        ]

    nlp, _, _ = trained(examples, epochs=60)
    assert {nlp(doc_with(nlp, links))[4].head.i: links for links in readings.values()} == readings
    assert nlp(doc_with(nlp, None))[4].head.i in readings


def test_the_commands_on_conll(tmp_path, capsys):
    model, stored, parsed = (str(tmp_path / name) for name in ("model", "train.spacy", "parsed.conllu"))
    assert main(["convert", str(TREEBANK), stored]) == 0
    assert (
        main(
            ["train", "dependency", stored, str(TREEBANK), "--output", model, "--gold-tags", "--threads", "1"]
        )
        == 0
    )
    assert main(["parse", str(TREEBANK), "--model", model, "--gold-tags", "--output", parsed]) == 0
    capsys.readouterr()
    assert main(["evaluate", str(TREEBANK), parsed, "--json", "--punct"]) == 0
    assert json.loads(capsys.readouterr().out)["las"] > 80
    assert (tmp_path / "parsed.conllu").read_text().startswith("# sent_id = 1\n1\tThe\t_\tDET\tDT")
    assert main(["train", "constituency", str(TREEBANK), str(TREEBANK), "--output", model]) == 1
    assert "holds dependencies" in capsys.readouterr().err
