"""A trained beam parser: a grammar, templates and weights. The same classes serve every transition system."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...errors import SrparseError
from ...kernels.search.beam import BeamSearch
from ...kernels.search.decoding import decode, derivations
from ...kernels.search.scorer import Scorer
from ...kernels.search.sentences import Sentences
from ...kernels.search.system import POSITION_REGISTER, RANK_SHIFT, TransitionSystem
from ...kernels.systems.constraints import SpanConstraints
from ...scorers.attributes import AttributeTable
from ...scorers.batch import Lattice, Words
from ...scorers.clusters import pack_clusters
from ...scorers.templates import Schema, Templates
from ...scorers.threads import even_parts, run_all
from ...trees.analysis import Analysis
from ..function_tagger import FunctionTagger
from ..trace import SHOWN, TraceStep
from .confidence import Voting
from .constraints import completed, spans_of

G = TypeVar("G", bound="TransitionGrammar")


class UnknownRuleError(SrparseError):
    """A tree needs a move that the grammar's treebank never called for."""


class TransitionGrammar(Protocol):
    """What a treebank taught a transition system: its symbols, and the moves that are licensed."""

    schema: ClassVar[Schema]
    system: TransitionSystem
    tags: list[str]  # The first stands in for tags that training never saw.
    labels: list[str]

    def oracle(self, tree: Any, ranks: Sequence[int]) -> list[int]:
        """The moves that build a tree, shifting each word under the tag of the given rank in its lattice."""

    def license(self, tree: Any, tags: Sequence[int]) -> None:
        """Allow the known moves that build this tree over these tags, so that the search can find it."""

    def name_move(self, column: int, registers: Sequence[int], tag: str) -> str:
        """For a trace. `tag` is the one that a shift would take. A move that only passes time has no name."""

    def name_node(self, label: int, head: str) -> str: ...

    def to_dict(self) -> dict[str, Any]: ...

    @classmethod
    def from_dict(cls: type[G], data: dict[str, Any]) -> G: ...


@dataclass(frozen=True)
class SearchSettings:
    beam_width: int
    merge_states: bool = True
    n_threads: int = 1
    narrows: bool = True  # Whether the model's cutoff applies.
    thinning_seed: int | None = None  # For a perceptron's second opinion, from some of its templates.


class BeamModel:
    """All but the weights. A subclass scores the moves."""

    part_size: ClassVar[int]  # Words that a thread takes at a time.
    voting: ClassVar[Voting]

    def __init__(
        self,
        grammar: TransitionGrammar,
        templates: Templates,
        clusters: dict[str, str],
        attributes: Sequence[str] = (),
    ) -> None:
        """`attributes` are those that the subclass reads, after the templates' own."""
        self.grammar = grammar
        self.templates = templates
        self.clusters = clusters
        self.cutoff = 0.0  # The beam takes no state that is so far behind its best. 0 is no limit.
        self.function_tagger: FunctionTagger | None = None
        self.attributes = AttributeTable([*templates.attributes, *attributes], clusters)

    @property
    def tags(self) -> list[str]:
        return self.grammar.tags

    @property
    def labels(self) -> list[str]:
        return self.grammar.labels

    def encode(self, words: Words, lattice: Lattice) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The arrays of a kernel's `Sentences`: attributes, and the lattice in the grammar's own tags."""
        own = lattice.renamed(self.tags)
        return self.attributes(words, own), own.tags, own.scores

    def parse(
        self, words: Words, lattice: Lattice, settings: SearchSettings, k: int = 1
    ) -> list[list[Analysis]]:
        """The analyses of each sentence's k best derivations. Two derivations can give the same tree."""
        attributes = self.encode(words, lattice)[0]
        settings = replace(settings, narrows=k == 1)

        def parse_part(part: tuple[int, int]) -> list[list[Analysis]]:
            span = slice(words.bounds[part[0]], words.bounds[part[1]])
            own_words = words.sentences(*part)
            search, sentences, searched = self._prepare(own_words, attributes[span], lattice[span], settings)
            if spans := list(spans_of(own_words)):
                ids = {label: index for index, label in enumerate(self.labels)}
                numbered = [(first, last, ids.get(label or "", -1)) for first, last, label in spans]
                search.restriction = SpanConstraints(self.grammar.system, len(own_words.ids), numbered)
            found = decode(search, sentences, k, searched.tags, list(searched.names), self.labels)
            results = [[Analysis(*parse) for parse in parses] for parses in found]
            for index in range(len(results)) if spans else ():
                if own := list(spans_of(own_words.sentences(index, index + 1))):
                    results[index] = [completed(analysis, own) for analysis in results[index]]
            return results

        n_parts = max(-(-len(words.ids) // self.part_size), settings.n_threads)
        parts = run_all(parse_part, even_parts(words.bounds, n_parts), settings.n_threads)
        return [analyses for part in parts for analyses in part]

    def trace(self, words: Words, lattice: Lattice, settings: SearchSettings) -> Iterator[list[TraceStep]]:
        """The steps of each sentence's best derivation."""
        search, sentences, searched = self._prepare(words, self.encode(words, lattice)[0], lattice, settings)
        decided = dict(self.traced_moves(words, lattice, settings))
        for index, span in enumerate(words.slices()):
            codes = decided.get(index) or derivations(search, sentences, index)[0][1]
            states = self.grammar.system.states(sentences, index, np.array(codes, np.int32), SHOWN + 1)
            texts, steps = [words.strings[each] for each in words.ids[span].tolist()], []
            swapped: list[str] = []  # Nodes that went back to the front of the queue.
            for code, (registers, nodes) in zip([*codes, None], states, strict=True):
                position, action = registers[POSITION_REGISTER], ""
                if code is not None:
                    tag = searched.tags[min(span.start + position, span.stop - 1), code >> RANK_SHIFT]
                    action = self.grammar.name_move(code % (1 << RANK_SHIFT), registers, searched.names[tag])
                if action or code is None:
                    stack = [self.grammar.name_node(label, texts[head]) for label, head in reversed(nodes)]
                    queue = swapped + texts[position : position + SHOWN + 1]
                    steps.append(TraceStep.of(stack, queue, 0, action))
                    swapped = [stack[-2], *swapped] if action == "swap" else swapped[action == "shift" :]
            yield steps

    def traced_moves(
        self, words: Words, lattice: Lattice, settings: SearchSettings
    ) -> Iterator[tuple[int, list[int]]]:
        """Each sentence whose tree need not be the search's best, by its number, with the moves that build it."""
        return iter(())

    def to_dict(self) -> dict[str, Any]:
        return {
            "grammar": self.grammar.to_dict(),
            "templates": self.templates.text,
            "clusters": pack_clusters(self.clusters),
            "functions": self.function_tagger and self.function_tagger.to_dict(),
        }

    def _prepare(
        self, words: Words, attributes: NDArray[np.uint32], lattice: Lattice, settings: SearchSettings
    ) -> tuple[BeamSearch, Sentences, Lattice]:
        """A search of some sentences, and the lattice that its ranks refer to."""
        raise NotImplementedError

    def _cutoff(self, beam_width: int) -> float:
        return self.cutoff

    def _search(self, settings: SearchSettings, scorer: Scorer) -> BeamSearch:
        signature = self.templates.signature if settings.merge_states else None
        return BeamSearch(
            self.grammar.system,
            scorer,
            settings.beam_width,
            signature,
            self._cutoff(settings.beam_width) * settings.narrows,
        )
