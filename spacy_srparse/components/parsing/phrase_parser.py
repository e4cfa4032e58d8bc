"""What the parsers of phrase structure add to the base: their trees, their grammar, and bracket scores."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
from spacy.language import Language
from spacy.training import Example

from ...doc.records import StoredParse
from ...errors import SrparseError
from ...evaluation.brackets import Counts, brackets, compare_brackets
from ...limits import MAX_BEAM_CELLS
from ...parsers.beam.confidence import DERIVATIONS_A_STATE, with_confidences
from ...parsers.beam.model import BeamModel
from ...parsers.phrase_grammar import PhraseGrammar
from ...scorers.batch import Lattice, Words
from ...trees.analysis import Analysis, unflatten
from ...trees.punctuation import PUNCTUATION_TAGS
from ...trees.tree import Tree
from .beam_parser import BeamParser


class PhraseParser(BeamParser):
    grammar_type: ClassVar[type[PhraseGrammar]]
    default_templates: ClassVar[tuple[str, str]]  # The perceptron's, and the network's.
    score_names: ClassVar[dict[str, str]]  # spaCy's name for each of the scorer's figures.
    confidence = False

    def gold_tree(self, analysis: Analysis, words: Sequence[str]) -> Tree:
        return unflatten(analysis, words, Tree)[-1]

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        templates: str | None = None,
        head_rules: str = "auto",
        clusters: str | None = None,
        jackknife_folds: int = 10,
        training: dict[str, Any] | None = None,
    ) -> None:
        compiled = self._load_templates(templates, self.default_templates, self.grammar_type)

        def make_model(trees: list[Tree], shifted_tags: list[list[str]], tags: list[str]) -> BeamModel:
            grammar = self.grammar_type.from_trees(trees, shifted_tags, tags, head_rules)
            return self._new_model(grammar, compiled, clusters, get_examples)

        self._initialize(get_examples, nlp, jackknife_folds, training, make_model)

    def load_model(self, data: dict[str, Any]) -> BeamModel:
        return self._load_beam_model(data, self.grammar_type)

    def parse(self, model: Any, words: Words, lattice: Lattice) -> list[list[Analysis]]:
        """Confidences come from further searches, so that asking for them changes no tree."""
        parses = super().parse(model, words, lattice)
        if not self.confidence:
            return parses
        longest = int(np.diff(words.bounds).max())
        if longest * (width := max(self.beam_width, model.voting.beam_width)) > MAX_BEAM_CELLS // 10:
            raise SrparseError(
                f"{self.name} gives confidences for sentences of up to {MAX_BEAM_CELLS // 10 // width:,} words, "
                f"and one has {longest:,}. Split it."
            )
        settings, found = self._search_settings(), []
        wide = replace(settings, beam_width=width)
        thinned = [replace(settings, thinning_seed=seed) for seed in range(model.voting.n_opinions)]
        for start in range(0, len(parses), 64):  # The lists are long.
            stop = min(start + 64, len(parses))
            part = words.sentences(start, stop), lattice[words.bounds[start] : words.bounds[stop]]
            rivals = model.parse(*part, wide, DERIVATIONS_A_STATE * width)
            opinions = [model.parse(*part, each) for each in thinned]
            for own, listed, *others in zip(parses[start:stop], rivals, *opinions, strict=True):
                found.append(
                    with_confidences(own, listed, [each[0] for each in others], model.voting.temperature)
                )
        return found

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        total = sum(map(self._count, examples), Counts())
        scores = total.scores()
        return {
            name: scores.get(own, 0) / 100 if total.sentences else None
            for name, own in self.score_names.items()
        }

    def _count(self, example: Example) -> Counts:
        """A bracket is a set of gold words, so predicted tokens and sentences may differ from gold ones."""
        gold = self.gold_parses(example.reference)
        if not gold:
            return Counts()
        scored = [
            position
            for parse in gold
            for position, tag in zip(parse.positions, parse.analyses[0].tags, strict=True)
            if tag not in PUNCTUATION_TAGS
        ]
        gold_masks = [0] * len(example.reference)
        for bit, position in enumerate(scored):
            gold_masks[position] = 1 << bit
        predicted_masks = gold_masks
        if example.predicted.to_array("ORTH").tolist() != example.reference.to_array("ORTH").tolist():
            aligned = example.alignment.x2y
            predicted_masks = [
                sum(gold_masks[each] for each in aligned[i]) for i in range(len(example.predicted))
            ]
        predicted = self.store.read_all(example.predicted)
        return compare_brackets(self._brackets(gold, gold_masks), self._brackets(predicted, predicted_masks))

    def _brackets(self, parses: list[StoredParse], masks: list[int]) -> Counter[tuple[str, int]]:
        found: Counter[tuple[str, int]] = Counter()
        for parse in parses:
            nodes = unflatten(parse.analyses[0], [""] * len(parse.positions), Tree)
            found.update(
                brackets(nodes[-1], {nodes[i]: masks[each] for i, each in enumerate(parse.positions)})
            )
        return found
