"""Records in Docs: old ones, joined ones, long ones, and the strings that come straight from them."""

import json
import warnings

import pytest
from doc_samples import RAINED, ROOF, parsed, texts, through_doc_bin, with_arcs
from hypothesis import given
from hypothesis import strategies as st
from pipeline_helpers import ROOT, bare
from spacy.tokens import Doc, DocBin, Span
from spacy.vocab import Vocab
from strategies import AWKWARD_WORDS, quick, trees

from spacy_srparse import SrparseError, StaleParseError, phrases, smallest_phrase
from spacy_srparse.doc.batch import DocBatch
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.doc.phrases.benepar import register_benepar_extensions
from spacy_srparse.doc.records import CONSTITUENCY, DISCONTINUOUS
from spacy_srparse.formats import formatted
from spacy_srparse.kernels.brackets import bracket_string
from spacy_srparse.trees.gaps import has_gap

OWLS = "(ROOT (S (NP (JJ Red) (NNS owls)) (VP (VBP sleep))))"
MICE = "(ROOT (S (NP (NNS Mice)) (VP (VBP run))))"
DATA = ROOT / "tests" / "data"


def strings(doc):
    return list(map(str, doc._.trees))


def test_a_doc_of_format_2_opens_whole():
    def described(tree):
        return [tree.to_string(), tree.score, [[node.head.i, node.confidence] for node in tree.subtrees()]]

    register_benepar_extensions()
    (doc,) = DocBin().from_disk(DATA / "format-2" / "all-parsers.spacy").get_docs(Vocab())
    assert json.loads((DATA / "format-2" / "all-parsers.json").read_text("utf8")) == [
        {
            "nbest_trees": list(map(described, sent._.nbest_trees)),
            "nbest_disco_trees": list(map(described, sent._.nbest_disco_trees)),
            "nbest_dep_trees": [[t.heads, t.labels, t.tags, t.score] for t in sent._.nbest_dep_trees],
            "hpsg": sent._.hpsg.to_string(),
            "parse_string": sent._.parse_string,
        }
        for sent in doc.sents
    ]
    doc[-2].dep_ = "appos"
    assert doc._.dep_trees[-1].labels[-2] == "appos"


@pytest.mark.parametrize("version", [1, 2])
def test_old_records_have_no_functions(version):
    docs = DocBin().from_disk(DATA / f"format-{version}" / "docs.spacy").get_docs(Vocab())
    doc = next(doc for doc in docs if CONSTITUENCY.has_any(doc))
    assert {record["version"] for record in doc.user_data.values()} == {version}
    assert {node.functions for tree in doc._.trees for node in tree.subtrees()} == {()}
    assert PARSERS["constituency"].brackets(doc, None, "ptb") == [f"{each}\n" for each in strings(doc)]


@pytest.mark.parametrize("place", range(3))
def test_white_space_among_joined_docs(vocab, place):
    docs = [parsed(vocab, OWLS), parsed(vocab, MICE)]
    docs.insert(place, Doc(vocab, [" ", "\n"], [False, False], sent_starts=[None, False]))
    joined = Doc.from_docs(docs)
    assert strings(joined) == [OWLS, MICE]
    assert [str(sent._.tree) for sent in joined.sents if sent.text.strip()] == [OWLS, MICE]
    assert [match._.parse_string for match in phrases(joined, "VP")] == ["(VP (VBP sleep))", "(VP (VBP run))"]


def test_a_doc_bin_without_sentence_bounds(vocab):
    doc = through_doc_bin(parsed(vocab, OWLS, MICE), attrs=["ENT_IOB"], store_user_data=True)
    assert strings(doc) == [OWLS, MICE]
    assert (texts(phrases(doc[3:], "NP")), doc[3]._.labels) == (["Mice"], ("NP",))
    with pytest.raises(SrparseError, match="SENT_START"):
        doc[:]._.get("tree")
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[3:])
    with pytest.raises(StaleParseError):
        strings(doc)


@pytest.mark.parametrize("attrs", [["ORTH"], ["SENT_START"], ["SENT_START", "DEP"], ["HEAD", "DEP"]])
def test_a_doc_bin_without_heads_or_labels_keeps_the_dependencies(vocab, attrs):
    doc = with_arcs(vocab, RAINED, ROOF)
    saved = through_doc_bin(doc, attrs=attrs, store_user_data=True)
    first, second = ([(t.heads, t.labels, t.score) for t in each._.dep_trees] for each in (doc, saved))
    assert first == second


class Counting(Doc):
    """Counts the tokens and records that are looked at."""

    n_steps = 0

    def __getitem__(self, index):
        self.n_steps += 1
        return super().__getitem__(index)

    def to_array(self, attributes):
        self.n_steps += len(self)
        return super().to_array(attributes)


class CountedData(dict):
    def items(self):
        self.doc.n_steps += len(self)
        return super().items()


CALLS = {
    "search": lambda sent: sent._.search("NP"),
    "phrases": phrases,
    "smallest_phrase": lambda sent: smallest_phrase(sent[0]),
    "noun_chunks": lambda sent: list(sent.noun_chunks),
    "dep_tree": lambda sent: sent._.dep_tree.to_string(),
}


@pytest.mark.parametrize("store", [CONSTITUENCY, DISCONTINUOUS], ids=lambda store: store.factory)
@pytest.mark.parametrize("call", CALLS)
def test_a_call_on_a_sentence_does_not_look_at_the_whole_doc(vocab, call, store):
    def steps(n_sentences):
        source = with_arcs(vocab, *[RAINED] * n_sentences, with_tags=False)
        doc = Counting(vocab).from_bytes(source.to_bytes())
        trees = parsed(vocab, *["(ROOT (S (NP (PRP It)) (VBD rained) (. .)))"] * n_sentences, store=store)
        doc.user_data = CountedData({**doc.user_data, **trees.user_data})
        doc.user_data.doc, sent = doc, doc[4].sent
        doc.n_steps = 0
        assert CALLS[call](sent)
        return doc.n_steps

    assert 0 < steps(3) == steps(30)


@quick
@given(
    trees(AWKWARD_WORDS.filter(str.strip), labels=st.sampled_from(["S", "NP-SBJ", "A(", "Ü"]), gaps=True)
    | trees(AWKWARD_WORDS.filter(str.strip)),
    st.sampled_from(["ptb", "discbracket"]),
)
def test_strings_from_records_are_those_of_the_writers(tree, format):
    descriptor, doc = PARSERS["discontinuous"], parsed(Vocab(), tree, tree, store=DISCONTINUOUS)
    fits = format == "discbracket" or not has_gap(tree)
    expected = list(formatted(descriptor.items(doc, None), format)) if fits else None
    assert descriptor.brackets(doc, None, format) == expected


@quick
@given(st.integers(0, 3), st.integers(0, 3), st.lists(st.integers(-2, 6), max_size=6), st.booleans())
def test_a_damaged_record_is_refused_or_loses_no_node(n_words, n_phrases, parents, numbered):
    try:
        found = bracket_string(
            ["w"] * n_words, ["T"] * n_words, ["P"] * n_phrases, parents, str, "", numbered, True
        )
    except ValueError:
        return
    assert found is None or (found.count("w"), found.count("P")) == (n_words, n_phrases)


@quick
@given(
    st.lists(st.lists(st.tuples(st.sampled_from(["owl", "a", "\n"]), st.booleans()), max_size=6), max_size=4)
)
def test_a_batch_has_the_sentences_of_its_docs(contents):
    vocab = bare().vocab
    docs = [
        Doc(vocab, [word for word, _ in each], sent_starts=[mark for _, mark in each]) for each in contents
    ]
    batch, sents = DocBatch(docs), [sent for doc in docs for sent in doc.sents if sent.text.strip()]
    assert [(each.doc, each.offset, each.ids.tolist(), each.skipped) for each in batch.sentences()] == [
        (s.doc, s.start_char, [t.orth for t in s], [t.i - s.start for t in s if t.is_space]) for s in sents
    ]
    assert [batch.words.ids[span].tolist() for span in batch.words.slices()] == [
        [token.orth for token in sent if not token.is_space] for sent in sents
    ]


@pytest.mark.parametrize("own", [{"default": None}, {"getter": len}])
def test_replacing_a_users_extension_warns_once(own):
    Span.set_extension("children", force=True, **own)
    with pytest.warns(UserWarning, match=r"Span\._\.children"):
        register_benepar_extensions()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        register_benepar_extensions()
