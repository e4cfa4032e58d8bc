"""The treebanks from which the bundled models learn, each with the trees that it can be trusted for."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import corpora
from masc_repairs import repair_tags

from spacy_srparse.trees.analysis import Analysis, flatten
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.labels import parse_label
from spacy_srparse.trees.preparation import prepare_discontinuous
from spacy_srparse.trees.tree import Tree

from .sentences import ParsedSentence

_DATA = Path(__file__).parents[2] / "data"
_LONGEST_FROM_CRAFT = 35


def masc(assets: Path, split: str) -> Iterator[ParsedSentence]:
    for document in corpora.masc_documents(assets, split):
        if document.stem != corpora.MASC_OVERLAPPING:
            yield from _phrases(repair_tags(filter(clean, corpora.raw_trees([document]))))


def gum(assets: Path, split: str) -> Iterator[ParsedSentence]:
    """It has neither traces nor NML, so only trees that can need neither teach the discontinuous parser."""
    for tree in corpora.raw_trees(corpora.gum_documents(assets, split)):
        yield from _phrases([tree], has_gaps=not (_may_need_trace(tree) or _may_need_nml(tree)))


def questions() -> Iterator[ParsedSentence]:
    return _phrases(corpora.raw_trees([_DATA / "questions.mrg"]))


def statements() -> Iterator[ParsedSentence]:
    return _phrases(corpora.raw_trees([_DATA / "statements.mrg"]))


def craft(assets: Path, split: str) -> Iterator[ParsedSentence]:
    """Only its shorter sentences with gaps, of which MASC has too few."""
    for tree in corpora.raw_trees(corpora.craft_documents(assets, split)):
        if any((leaf.word or "").startswith(("*T*", "*ICH*", "*EXP*", "*RNR*")) for leaf in tree.leaves()):
            for sentence in _phrases([tree]):
                gapped = sentence.analyses["discontinuous"]
                if len(sentence.words) <= _LONGEST_FROM_CRAFT and _has_gap(gapped):
                    yield sentence._replace(analyses={"discontinuous": gapped})


def ewt(assets: Path, split: str) -> Iterator[ParsedSentence]:
    for each in corpora.ewt_sentences(assets, split):
        tree = Analysis(None, each.tags, each.labels, each.checked_heads(), [])
        yield ParsedSentence(each.words, each.tags, {"dependency": tree})


def _phrases(trees: Iterable[Tree], has_gaps: bool = True) -> Iterator[ParsedSentence]:
    """A tree with a word right under its root is passed over: every sentence is to get a phrase."""
    for tree in trees:
        plain = clean(tree)
        if plain is None or any(child.is_leaf for child in plain.children) or plain.is_leaf:
            continue
        analyses = {"constituency": flatten(plain)}
        if has_gaps and (gapped := prepare_discontinuous(tree)) is not None:
            analyses["discontinuous"] = flatten(gapped)
        words = [word.strip() or word for word in corpora.words(plain)]
        yield ParsedSentence(words, analyses["constituency"].tags, analyses)


def _may_need_trace(tree: Tree) -> bool:
    for node in tree.subtrees():
        category, functions, _ = parse_label(node.label)
        if category.startswith("WH") or category in ("SINV", "SBARQ", "PRN") or "TPC" in functions:
            return True
        if (node.word or "").lower() in ("it", "than"):  # Extraposed clauses and comparisons.
            return True
    return False


def _may_need_nml(tree: Tree) -> bool:
    return any(
        len(node.children) > 2
        and all(each.label.startswith("N") for each in node.children[-2:])
        and node.children[-1].is_leaf
        and node.children[-3].label != "DT"
        for node in tree.subtrees()
    )


def _has_gap(analysis: Analysis) -> bool:
    masks = [1 << word for word in range(len(analysis.tags))] + [0] * len(analysis.labels)
    for node, parent in enumerate(analysis.parents[:-1]):
        masks[parent] |= masks[node]
    return any(mask & (mask + (mask & -mask)) for mask in masks)
