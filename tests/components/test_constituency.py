"""`sr_constituency` as its users see it: trees, settings, benepar's extensions, and other taggers."""

from importlib.metadata import entry_points

import nltk
import numpy as np
import pytest
import spacy
from pipeline_helpers import CNN, DEV, OWL, TEXT, UNTRAINED, bare, brackets, read_examples, sentence, tags
from spacy.lang.de import German
from spacy.tokens import Doc
from spacy.util import fix_random_seed, registry

import spacy_srparse
from spacy_srparse import FormatError, ModelError, NonConstituentException, SrparseError, StaleParseError
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.formats.treebanks import ptb

TOY_WORDS = "The owl saw the fox ."
TOY_TREE = "(ROOT (S (NP (DT The) (NN owl)) (VP (VBD saw) (NP (DT the) (NN fox))) (. .)))"
AMBIGUOUS = "Time flies like an arrow and fruit flies like that."
UNSURE_TAGS = "Fed raises rates"


@pytest.fixture
def doc(english):
    return english(TEXT)


@pytest.fixture
def parser(english):
    return english.get_pipe("sr_constituency")


def gold_doc(nlp, text):
    return PARSERS["constituency"].gold_doc(next(ptb.read([text], "the test")), nlp.vocab)


def texts(spans):
    return [span.text for span in spans]


def shape(tree):
    return [(node.label, node.index, len(node.children)) for node in tree.subtrees()]


def test_tree(doc):
    root = doc[0].sent._.tree
    assert root.to_string() == root.to_string("ptb") == str(root) == f"(ROOT {OWL})"
    (clause,) = root.children
    subject, predicate, stop = clause.children
    assert (root.parent, clause.parent, subject.parent) == (None, root, clause)
    assert [node.head.text for node in (root, subject, predicate, stop)] == ["saw", "owl", "saw", "."]
    assert predicate.span == doc[2:5]
    assert predicate.tokens == list(doc[2:5])
    assert [node.label for node in predicate.subtrees()] == ["VP", "VBD", "NP", "DT", "NN"]
    assert subject.to_string() == "(NP (DT The) (NN owl))"
    assert isinstance(root.score, float)
    assert subject.score is None


def test_a_later_tree_has_the_docs_positions(doc):
    root = doc._.trees[1]
    assert (root.span.start, root.span.end, root.head.i) == (6, 10, 7)


def test_to_nltk(doc):
    assert doc._.trees[0].to_nltk() == nltk.Tree.fromstring(f"(ROOT {OWL})")
    assert doc._.trees[0].leaves()[1].to_nltk() == nltk.Tree("NN", ["owl"])


def test_unknown_format(doc):
    with pytest.raises(FormatError, match="ptb"):
        doc._.trees[0].to_string("yaml")


def test_changing_a_tree_leaves_the_doc_alone(doc):
    doc._.trees[0].children[0].label = "X"
    assert brackets(doc)[0] == f"(ROOT {OWL})"


def test_odd_tokens_are_escaped_for_both_readers(english):
    words = ["f(x", ":)", "\\", "New York", "(", "a\\"]
    (text,) = brackets(english(sentence(english, words)))
    assert [leaf.word for leaf in next(ptb.read([text], "the test")).leaves()] == words
    assert list(map(ptb.unescape, nltk.Tree.fromstring(text).leaves())) == words


def test_no_walker_recurses(english):
    depth = 2000
    doc = gold_doc(english, "(S (NN owl) " * depth + "(NN owl)" + ")" * depth)
    (root,) = doc._.trees
    assert sum(1 for _ in root.subtrees()) == 2 * depth + 2
    assert root.to_string().count("(S ") == doc[:]._.parse_string.count("(S ") == depth
    assert root.to_nltk().label() == "ROOT"
    assert len(list(doc[:]._.constituents)) == 2 * depth + 1


def test_n_best(english, parser, monkeypatch):
    (best,) = english(AMBIGUOUS)[:]._.nbest_trees
    monkeypatch.setattr(parser, "n_best", 5)
    sent = english(AMBIGUOUS)[:]
    trees = sent._.nbest_trees
    assert 1 < len(trees) == len(set(map(str, trees))) <= 5
    assert str(trees[0]) == str(sent._.tree) == str(best)
    assert [tree.score for tree in trees] == sorted((tree.score for tree in trees), reverse=True)
    assert all(tree.tokens == list(sent) for tree in trees)


@pytest.mark.parametrize("max_tags", [1, 2, 8])
def test_max_tags_bounds_the_choice(english, parser, max_tags, monkeypatch):
    for setting, value in {"max_tags": max_tags, "n_best": 50, "beam_width": 32}.items():
        monkeypatch.setattr(parser, setting, value)
    choices = zip(*map(tags, english(UNSURE_TAGS)[:]._.nbest_trees), strict=True)
    assert min(2, max_tags) <= max(len(set(each)) for each in choices) <= max_tags


@pytest.mark.parametrize("set_tags", [False, True])
def test_set_tags(english, parser, set_tags, monkeypatch):
    monkeypatch.setattr(parser, "set_tags", set_tags)
    doc = english("The  owl saw a mouse.")
    doc[2].tag_ = "ZZZ"
    parser(doc)
    assert tags(doc._.trees[0]) == ["DT", "NN", "VBD", "DT", "NN", "."]
    assert [token.tag_ for token in doc[:3]] == ["DT", "_SP", "NN" if set_tags else "ZZZ"]


def test_some_given_tags_and_no_tagger():
    nlp = bare(sr_constituency={})
    doc = sentence(nlp, "The owl saw a mouse .")
    doc[1].tag_ = "NNP"
    assert tags(nlp(doc)._.trees[0]) == ["DT", "NNP", "VBD", "DT", "NN", "."]


def test_benepar_on_spans(doc):
    sent = doc[0].sent
    assert (sent._.labels, sent._.parse_string, sent._.parent) == (("S",), OWL, None)
    assert texts(sent._.children) == ["The owl", "saw a mouse", "."]
    assert texts(doc[2:5]._.constituents) == ["saw a mouse", "saw", "a mouse", "a", "mouse"]
    assert doc[3:5]._.parent == doc[2:5]
    assert doc[2:5]._.parent == sent
    assert list(doc[1:2]._.children) == []


def test_benepar_on_tokens(doc):
    assert (doc[1]._.labels, doc[1]._.parse_string, doc[1]._.parent) == ((), "(NN owl)", doc[:2])
    assert (doc[6]._.labels, doc[6]._.parse_string) == (("NP",), "(NP (PRP It))")
    assert doc[6]._.parent == doc[6:]


def test_unary_chain(english):
    doc = gold_doc(english, "(S (VP (VB Run)))")
    assert [node.label for node in doc._.trees[0].subtrees()] == ["ROOT", "S", "VP", "VB"]
    assert doc[:]._.labels == doc[0]._.labels == ("S", "VP")
    assert doc[:]._.parse_string == "(S (VP (VB Run)))"
    assert (texts(doc[:]._.constituents), texts(doc[:]._.children), doc[0]._.parent) == (["Run"], [], None)


def test_a_root_with_two_children_loses_neither(english):
    doc = gold_doc(english, "( (NP (JJ Red) (NNS owls)) (. !) )")
    assert texts(doc[:]._.children) == ["Red owls", "!"]
    assert doc[2]._.parent == doc[:]


@pytest.mark.parametrize("name", ["labels", "parse_string", "constituents", "children", "parent"])
@pytest.mark.parametrize("bounds", [(1, 3), (5, 7), (0, 10)])
def test_non_constituents(doc, name, bounds):
    with pytest.raises(NonConstituentException):
        doc[slice(*bounds)]._.get(name)


def test_benepar_and_white_space(english):
    doc = english("\nThe  owl saw a mouse.\n")
    assert doc[:]._.parse_string == OWL
    assert [(token._.labels, token._.parse_string) for token in doc if token.is_space] == [((), "")] * 3
    assert doc[2]._.parent is None
    assert doc[1]._.parent.text == "The  owl"


def test_benepar_never_gives_a_stale_phrase(doc):
    assert doc[:2]._.labels == ("NP",)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    with pytest.raises(StaleParseError):
        doc[:2]._.get("labels")


@pytest.mark.parametrize(
    ("spacys", "penns"),
    [
        ("He said , “ We won . ”", "He said , `` We won . ''"),
        ('He said , " We won . "', "He said , `` We won . ''"),
        ("The owl ( a bird ) sleeps .", "The owl -LRB- a bird -RRB- sleeps ."),
        ("It ’s Kim ’s , but I do n’t care .", "It 's Kim 's , but I do n't care ."),
        ("Owls — big ones — hunt …", "Owls -- big ones -- hunt ..."),
    ],
)
def test_spellings_give_the_same_brackets(english, spacys, penns):
    first, second = (english(sentence(english, words))._.trees[0] for words in (spacys, penns))
    assert shape(first) == shape(second)


def test_bundled_weights_are_for_english():
    nlp = bare(German, sr_constituency={})
    with pytest.raises(ModelError, match="English.*'de'"):
        nlp(sentence(nlp, "Eulen rufen ."))


def test_unknown_bundled_name():
    with pytest.raises(ModelError, match="'fr'.*en"):
        spacy_srparse.load("fr")
    with pytest.raises(ModelError, match="'fr'.*en"):
        bare(sr_constituency={"pretrained": "fr"})


def test_no_weights():
    nlp = bare(sr_constituency=UNTRAINED)
    assert nlp.get_pipe("sr_constituency").labels == ()
    with pytest.raises(ModelError, match="no weights"):
        nlp(sentence(nlp, TOY_WORDS))


def test_a_saved_pipeline_holds_its_own_weights_and_tagger(tmp_path, monkeypatch):
    bare(sr_sentencizer={}, sr_constituency={}).to_disk(tmp_path)
    monkeypatch.setattr("spacy_srparse.components.base.bundled_path", lambda *_: tmp_path / "gone")
    assert brackets(spacy.load(tmp_path)("The owl saw a mouse .")) == [f"(ROOT {OWL})"]


def toy_parser(nlp, toy, **config):
    parser = nlp.add_pipe("sr_constituency", config=config)
    return parser.from_bytes(toy.get_pipe("sr_constituency").to_bytes())


def test_a_trained_parser_needs_a_tagger_or_tags(toy):
    nlp = bare()
    toy_parser(nlp, toy)
    with pytest.raises(SrparseError, match="sr_tagger"):
        nlp(sentence(nlp, TOY_WORDS))
    assert brackets(nlp(sentence(nlp, TOY_WORDS, tags=["DT", "NN", "VBD", "DT", "NN", "."]))) == [TOY_TREE]


def add_constant_tagger(nlp, name, tag):
    examples = read_examples(nlp, limit=2)
    for example in examples:
        for token in example.reference:
            token.tag_ = tag
    nlp.add_pipe("sr_tagger", name).initialize(lambda: examples)


@pytest.mark.parametrize(
    ("tagger", "disabled", "tag"), [(None, [], "JJ"), ("far", [], "NN"), (None, ["near"], "NN")]
)
def test_which_tagger_is_read(toy, tagger, disabled, tag):
    nlp = bare()
    add_constant_tagger(nlp, "far", "NN")
    add_constant_tagger(nlp, "near", "JJ")
    toy_parser(nlp, toy, tagger=tagger)
    add_constant_tagger(nlp, "after", "RB")
    with nlp.select_pipes(disable=disabled):
        assert set(tags(nlp(sentence(nlp, TOY_WORDS))._.trees[0])) == {tag}


@pytest.mark.parametrize("name", ["nothing", "sr_sentencizer"])
def test_a_wrong_tagger_name(toy, name):
    nlp = bare(sr_sentencizer={})
    toy_parser(nlp, toy, tagger=name)
    with pytest.raises(SrparseError, match=f"'{name}'.*sr_sentencizer"):
        nlp(TOY_WORDS)


def test_a_sourced_parser_reads_the_tagger_of_its_new_pipeline(toy):
    source = bare(**{name: {} for name in toy.pipe_names}).from_bytes(toy.to_bytes())
    nlp = bare()
    add_constant_tagger(nlp, "nouns", "NN")
    nlp.add_pipe("sr_constituency", source=source)
    assert set(tags(nlp(sentence(nlp, TOY_WORDS))._.trees[0])) == {"NN"}


UNIVERSAL = {
    "D": "DET",
    "N": "NOUN",
    "V": "VERB",
    "J": "ADJ",
    "I": "ADP",
    "P": "PRON",
    "R": "ADV",
    "C": "CCONJ",
}


def examples_with_pos(nlp, **settings):
    examples = read_examples(nlp, **settings)
    for example in examples:
        for token in example.reference:
            token.pos_ = UNIVERSAL.get(token.tag_[0], "PUNCT")
            token.set_morph("Number=Plur" if token.tag_ == "NNS" else "")
    return examples


@pytest.fixture(scope="module")
def stock():
    """spaCy's tagger and morphologizer, listening to one small tok2vec."""
    fix_random_seed(0)
    encoder = {**CNN, "width": 32}
    listener = {"@architectures": "spacy.Tok2VecListener.v1", "width": 32, "upstream": "*"}
    head = {"model": {"@architectures": "spacy.Tagger.v2", "tok2vec": listener}}
    nlp = bare(tok2vec={"model": encoder}, tagger=head, morphologizer=head)
    examples = examples_with_pos(nlp)
    optimizer = nlp.initialize(lambda: examples)
    optimizer.learn_rate = 0.02
    for _ in range(25):
        nlp.update(examples, sgd=optimizer)
    return nlp


@pytest.fixture
def host(stock):
    yield stock
    stock.remove_pipe("sr_constituency")


def test_behind_a_listening_tagger(host, toy):
    toy_parser(host, toy)
    docs = list(host.pipe([sentence(host, TOY_WORDS), "", sentence(host, ["\n", *TOY_WORDS.split()])]))
    assert list(map(brackets, docs)) == [[TOY_TREE], [], [TOY_TREE]]


def test_an_empty_tensor_does_not_spoil_the_tags(host, toy):
    parser = toy_parser(host, toy)
    doc = host(sentence(host, TOY_WORDS))
    reread = Doc(host.vocab).from_bytes(doc.to_bytes(exclude=["tensor", "user_data"]))
    assert brackets(parser(reread)) == [TOY_TREE]
    assert reread._.trees[0].score == pytest.approx(doc._.trees[0].score)
    assert np.size(reread.tensor) == 0


@pytest.mark.parametrize(
    ("tag_attr", "expected"), [("TAG", "DT NN VBD DT NN ."), ("POS", "DET NOUN VERB DET NOUN PUNCT")]
)
def test_training_behind_stock_components(host, tag_attr, expected):
    parser = host.add_pipe("sr_constituency", config={"tag_attr": tag_attr})
    examples = examples_with_pos(host)
    parser.initialize(lambda: examples, nlp=host, training={"min_updates": 1, "minibatch": 4})
    for _ in range(8):
        parser.update(examples)
    assert tags(host(sentence(host, TOY_WORDS))._.trees[0]) == expected.split()
    assert host.evaluate(examples_with_pos(host, path=DEV))["bracket_f"] > 0.8
    assert bare().add_pipe("sr_constituency").from_bytes(parser.to_bytes()).tag_attr == tag_attr


def test_every_registry_name_has_an_entry_point():
    for table, group, prefix in [
        (registry.factories, "spacy_factories", "sr_"),
        (registry.readers, "spacy_readers", "spacy_srparse."),
    ]:
        declared = {
            each.name: each.load() for each in entry_points(group=group) if each.name.startswith(prefix)
        }
        assert declared
        assert all(map(callable, declared.values()))
        assert {name for name in table.get_all() if name.startswith(prefix)} == set(declared)
