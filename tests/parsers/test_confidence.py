import math

import pytest
from pipeline_helpers import bare, brackets, sentence
from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.parsers.beam.confidence import with_confidences
from spacy_srparse.trees.analysis import flatten

AMBIGUOUS = "The owl watched the mouse near the barn with a lantern in May ."


def test_a_phrase_has_the_weight_of_the_trees_that_share_it():
    trees = ptb.read(["(S (NP (N a) (N b)) (V c))", "(S (N a) (VP (N b) (V c)))"], "a test")
    analyses = [
        flatten(tree)._replace(score=2 * math.log(odds)) for tree, odds in zip(trees, (3, 1), strict=True)
    ]
    first, second = with_confidences(analyses, analyses, [], 2)
    assert dict(zip(first.labels, first.confidences, strict=True)) == pytest.approx(
        {"NP": 0.75, "S": 1, "ROOT": 1}, rel=0.005
    )
    assert second.confidences == pytest.approx([0.25, 1, 1], rel=0.005)
    (doubted,) = with_confidences(analyses[:1], analyses[:1], analyses, 2)
    assert doubted.confidences == pytest.approx([0.7, 1, 1], rel=0.005)


@pytest.mark.parametrize("model", ["en", "en_accurate"])
def test_confidence_changes_no_tree_and_doubts_attachments(model):
    nlp = bare(sr_constituency={"pretrained": model})
    plain = nlp(sentence(nlp, AMBIGUOUS))
    nlp.get_pipe("sr_constituency").confidence = True
    doc = Doc(Vocab()).from_bytes(nlp(sentence(nlp, AMBIGUOUS)).to_bytes())
    assert brackets(doc) == brackets(plain)
    assert {node.confidence for node in plain._.trees[0].subtrees()} == {None}
    found = {node.span.text: node.confidence for node in doc._.trees[0].subtrees() if node.children}
    assert 0 < min(found.values()) < 0.98 < found["The owl"] <= 1
    assert doc._.trees[0].leaves()[0].confidence is None


def test_the_discontinuous_parser_has_confidences_too():
    nlp = bare(sr_discontinuous={"confidence": True})
    (tree,) = nlp(sentence(nlp, AMBIGUOUS))._.disco_trees
    assert len({node.confidence for node in tree.subtrees() if node.children} - {None}) > 1
