"""Dependencies on tokens: corrections by hand, noun chunks, and what files get of them."""

import pickle

import pytest
from doc_samples import RAINED, ROOF, doc_of, texts, through_doc_bin, with_arcs
from pipeline_helpers import UNTRAINED, bare
from spacy.tokens import Doc, DocBin
from spacy.training import Example

from spacy_srparse import SrparseError, StaleParseError
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.doc.token_heads import dependency_parses
from spacy_srparse.formats import formatted
from spacy_srparse.formats.treebanks import conll

CHUNKS = ["It", "The door", "a shed"]
SEEN = "We/PRP/PRON/2/nsubj had/VBD/VERB/2/aux eaten/VBN/VERB/-1/root"


def correct(doc):
    doc[7].head, doc[7].dep_ = doc[8], "obl"
    return doc


def rows(text):
    return [line.split("\t") for line in text.splitlines() if line[:1].isdigit()]


def written(doc, original=None):
    return rows("".join(formatted(PARSERS["dependency"].items(doc, original), "conllu")))


def test_a_correction_is_scored_and_learnt(vocab):
    parser = bare(sr_dependency=UNTRAINED).get_pipe("sr_dependency")
    plain, changed = with_arcs(vocab, RAINED, ROOF), correct(with_arcs(vocab, RAINED, ROOF))
    for example in (Example(plain, changed), Example(changed, plain)):
        assert parser.score([example])["dep_las"] == 7 / 8
    gold = parser.gold_parses(changed)[1].analyses[0]
    assert (gold.parents[4], gold.labels[4:6]) == (5, ["obl", "root"])


def test_a_correction_is_read_and_converted(vocab, srparse):
    doc = correct(with_arcs(vocab, RAINED, ROOF))
    assert [tree.score for tree in doc._.dep_trees] == [1.0, None]
    assert doc[5].sent._.dep_tree.heads == doc._.dep_trees[1].heads == [1, 5, 4, 4, 5, -1, 5]
    DocBin(store_user_data=True, docs=[doc]).to_disk("corrected.spacy")
    assert rows(srparse("convert", "corrected.spacy", "-").out)[7][6:8] == ["6", "obl"]


def test_a_correction_may_move_the_root_or_join_sentences(vocab):
    doc = with_arcs(vocab, RAINED, ROOF)
    doc[0].head, doc[0].dep_ = doc[0], "ROOT"
    doc[1].head, doc[1].dep_ = doc[0], "acl"
    assert [row[6:8] for row in written(doc)[:3]] == [["0", "root"], ["1", "acl"], ["2", "punct"]]
    doc[8].head, doc[8].dep_ = doc[0], "parataxis"
    (parse,) = dependency_parses(doc)
    assert parse.analyses[0].parents == [-1, 0, 1, 4, 8, 7, 7, 4, 0, 8]


def test_a_cycle_is_named(vocab):
    doc = with_arcs(vocab, ROOF)
    doc[4].head = doc[3]
    with pytest.raises(SrparseError, match="cycle through '(a|shed)'"):
        dependency_parses(doc)


def test_heads_that_the_parser_did_not_write_are_no_corrections(vocab):
    doc = with_arcs(vocab, RAINED, on_tokens=False)
    for token in doc:
        token.head, token.dep_ = doc[0], "dep"
    assert doc._.dep_trees[0].heads == dependency_parses(doc)[0].analyses[0].parents == [1, -1, 1]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    with pytest.raises(StaleParseError):
        dependency_parses(doc)


COPIES = {
    "copy": Doc.copy,
    "DocBin": through_doc_bin,
    "bytes": lambda doc: Doc(doc.vocab).from_bytes(doc.to_bytes(exclude=["user_data"])),
    "pickle": lambda doc: pickle.loads(pickle.dumps(doc)),
    "sentences": lambda doc: Doc.from_docs([sent.as_doc() for sent in doc.sents]),
}


@pytest.mark.parametrize("with_tags", [True, False])
@pytest.mark.parametrize("way", COPIES)
def test_a_copy_has_the_same_noun_chunks(vocab, way, with_tags):
    doc = COPIES[way](with_arcs(vocab, RAINED, ROOF, with_tags=with_tags))
    assert texts(doc.noun_chunks) == CHUNKS
    assert [texts(sent.as_doc().noun_chunks) for sent in doc.sents] == [CHUNKS[:1], CHUNKS[1:]]


def test_a_spans_noun_chunks_are_the_docs_within_it(vocab):
    doc = with_arcs(vocab, RAINED, ROOF)
    for start in range(len(doc) + 1):
        for end in range(start, len(doc) + 1):
            inside = [chunk for chunk in doc.noun_chunks if start <= chunk.start and chunk.end <= end]
            assert list(doc[start:end].noun_chunks) == inside


def test_other_docs_spans_keep_spacys_noun_chunks(vocab):
    with_arcs(bare().vocab, RAINED)
    doc = Doc(vocab, ["of", "sheds"], pos=["ADP", "NOUN"], heads=[0, 0], deps=["ROOT", "pobj"])
    assert texts(doc[1:].noun_chunks) == ["sheds"]
    with pytest.raises(ValueError, match="E029"):
        list(doc_of(vocab, [["sheds"]])[:].noun_chunks)


def test_a_sourced_parsers_noun_chunks_survive_a_copy():
    nlp = bare(sr_sentencizer={})
    nlp.add_pipe("sr_dependency", source=bare(sr_dependency={}))
    doc = nlp("She sat in the garden .")
    assert texts(doc.copy().noun_chunks) == texts(through_doc_bin(doc).noun_chunks) == ["She", "the garden"]


@pytest.mark.parametrize("with_tags", [True, False])
def test_an_auxiliary_is_written_as_one(vocab, with_tags):
    found = written(with_arcs(vocab, SEEN, with_tags=with_tags))
    assert [row[3:5] for row in found] == [["PRON", "PRP"], ["AUX", "VBD"], ["VERB", "VBN"]]


def test_a_reparsed_file_gets_what_it_lacked_and_loses_its_old_graph(vocab):
    lines = [
        "# note = 2.1 stays",
        "1 We we X _ Case=Nom 0 root 0:root Gloss=us",
        "2 had _ _ _ _ 1 dep 2.1:aux _",
        "2.1 gone go VERB _ _ _ _ 1:conj _",
        "3 eaten _ _ PP _ 1 dep 1:dep _",
    ]
    (original,) = conll.read([line if "#" in line else line.replace(" ", "\t") for line in lines], "")
    doc = with_arcs(vocab, SEEN)
    doc[1].lemma_, doc[2].lemma_ = "have", "eat"
    assert list(map(" ".join, written(doc, original))) == [
        "1 We we X PRP Case=Nom 3 nsubj _ Gloss=us",
        "2 had have AUX VBD _ 3 aux _ _",
        "3 eaten eat VERB PP _ 0 root _ _",
    ]
    assert next(PARSERS["dependency"].items(doc, original)).lines[0] == lines[0]


LEMMATISED = {
    "conllu": "1\tMice\tmouse\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n2\tran\trun\tVERB\tVBD\t_\t0\troot\t_\t_\n",
    "export": "#BOS 1\nMice\tmouse\tNNS\t--\t--\t500\nran\trun\tVBD\t--\t--\t500\n#500\t--\tS\t--\t--\t0\n#EOS 1\n",
}


@pytest.mark.parametrize("format", LEMMATISED)
def test_lemmas_go_into_docs_and_come_back(vocab, srparse, tmp_path, format):
    (tmp_path / "in").write_text(LEMMATISED[format])
    srparse("convert", "in", "gold.spacy")
    (doc,) = DocBin().from_disk("gold.spacy").get_docs(vocab)
    assert [token.lemma_ for token in doc] == ["mouse", "run"]
    back = srparse("convert", "gold.spacy", "-", "--output-format", format).out
    assert "Mice\tmouse\t" in back
    assert "ran\trun\t" in back
