"""What the parsers of phrase structure add to the base: their trees and grammar, confidences and function tags."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, cast

import numpy as np
from spacy.language import Language
from spacy.training import Example

from ...errors import ModelError, SrparseError
from ...limits import MAX_BEAM_CELLS
from ...parsers.beam.confidence import DERIVATIONS_A_STATE, with_confidences
from ...parsers.beam.model import BeamModel
from ...parsers.phrase_grammar import PhraseGrammar
from ...scorers.batch import Lattice, Words
from ...scorers.templates import VECTOR
from ...training.function_training import fit_function_tagger
from ...trees.analysis import Analysis, unflatten
from ...trees.tree import Tree
from .beam_parser import BeamParser, BeamStart, DefaultTemplates


class PhraseParser(BeamParser):
    grammar_type: ClassVar[type[PhraseGrammar]]
    default_templates: ClassVar[DefaultTemplates]
    confidence = False
    function_tags = False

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
        head_width: int = 0,
        training: dict[str, Any] | None = None,
    ) -> None:
        if (gold := self._gold_to_start_from(get_examples, nlp)) is None:
            return
        start = BeamStart(templates, clusters, jackknife_folds, head_width, training or {})
        make_grammar = partial(self.grammar_type.from_trees, head_rules=head_rules)
        model = self._start_beam(gold, start, self.default_templates, self.grammar_type, make_grammar)
        if not head_width:
            head_finder = cast(PhraseGrammar, model.grammar).head_rules
            model.function_tagger = fit_function_tagger(gold.words, gold.analyses, head_finder)

    def load_model(self, data: dict[str, Any]) -> BeamModel:
        return self._load_beam_model(data, self.grammar_type)

    def parse(self, model: BeamModel, words: Words, lattice: Lattice) -> list[list[Analysis]]:
        """Confidences and functions are found afterwards, so that asking for them changes no tree."""
        parses = super().parse(model, words, lattice)
        if self.confidence:
            parses = self._with_confidences(model, words, lattice, parses)
        return self._with_functions(model, words, parses) if self.function_tags else parses

    def _with_confidences(
        self, model: BeamModel, words: Words, lattice: Lattice, parses: list[list[Analysis]]
    ) -> list[list[Analysis]]:
        longest = int(np.diff(words.bounds).max())
        if longest * (width := max(self.beam_width, model.voting.beam_width)) > MAX_BEAM_CELLS // 10:
            raise SrparseError(
                f"{self.name} gives confidences for sentences of up to {MAX_BEAM_CELLS // 10 // width:,} words, "
                f"and one has {longest:,}. Split it."
            )
        settings, found = self.search_settings(), []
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

    def _with_functions(
        self, model: BeamModel, words: Words, parses: list[list[Analysis]]
    ) -> list[list[Analysis]]:
        if (tagger := model.function_tagger) is None:
            raise ModelError(
                f"{self.name} cannot give function tags: its treebank had none, or it was trained before parsers "
                "learnt them. Turn function_tags off, or train it again on a treebank that has them."
            )
        vectors = words.columns[VECTOR] if tagger.encoder is None else tagger.encoder.predict(words)
        ranks = [
            tagger.predict([own[min(rank, len(own) - 1)] for own in parses], vectors)
            for rank in range(max(map(len, parses)))
        ]
        return [list(found[: len(own)]) for own, found in zip(parses, zip(*ranks, strict=True), strict=True)]
