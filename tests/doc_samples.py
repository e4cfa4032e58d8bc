"""Docs with parses that are written by hand, and so do not depend on any model."""

from spacy.tokens import Doc, DocBin

from spacy_srparse import Constituent
from spacy_srparse.doc.batch import DocBatch
from spacy_srparse.doc.phrases.benepar import register_benepar_extensions
from spacy_srparse.doc.records import CONSTITUENCY, DEPENDENCY
from spacy_srparse.doc.token_heads import set_heads
from spacy_srparse.trees.analysis import Analysis, flatten
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.heads import collins

# Each word is text/tag/part of speech/head/label.
RAINED = "It/PRP/PRON/1/nsubj rained/VBD/VERB/-1/root ././PUNCT/1/punct"
ROOF = (
    "The/DT/DET/1/det door/NN/NOUN/5/nsubj of/IN/ADP/4/case a/DT/DET/4/det shed/NN/NOUN/1/nmod "
    "broke/VBD/VERB/-1/root ././PUNCT/5/punct"
)


def doc_of(vocab, sentences, **annotations):
    starts = [number == 0 for words in sentences for number in range(len(words))]
    return Doc(vocab, [word for words in sentences for word in words], sent_starts=starts, **annotations)


def parsed(vocab, *trees, store=CONSTITUENCY):
    """As a parser with function tags leaves a Doc. The trees are nodes, or strings."""
    register_benepar_extensions()
    cleaned = [clean(Constituent.from_string(tree) if isinstance(tree, str) else tree) for tree in trees]
    doc = doc_of(vocab, [tree.leaf_labels() for tree in cleaned])
    for sentence, tree in zip(DocBatch([doc]).sentences(), cleaned, strict=True):
        collins().mark(tree)
        store.write(sentence, [flatten(tree)._replace(score=1.0)])
    return doc


def with_arcs(vocab, *sentences, on_tokens=True, with_tags=True):
    """As the dependency parser leaves a Doc."""
    tables = [list(zip(*(word.split("/") for word in each.split()), strict=True)) for each in sentences]
    tags = {name: [each for table in tables for each in table[n]] for name, n in (("tags", 1), ("pos", 2))}
    doc = doc_of(vocab, [table[0] for table in tables], **tags if with_tags else {})
    analyses = [Analysis(1.0, list(t[1]), list(t[4]), list(map(int, t[3])), []) for t in tables]
    batch = DocBatch([doc])
    for sentence, analysis in zip(batch.sentences(), analyses, strict=True):
        DEPENDENCY.write(sentence, [analysis])
    if on_tokens:
        set_heads(batch, analyses)
    return doc


def through_doc_bin(doc, vocab=None, **settings):
    data = DocBin(docs=[doc], **settings).to_bytes()
    return next(DocBin().from_bytes(data).get_docs(doc.vocab if vocab is None else vocab))


def texts(spans):
    return [span.text for span in spans]
