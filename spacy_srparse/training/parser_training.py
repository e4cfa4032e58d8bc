"""From a corpus's reference Docs to a trainer's instances, each worked out once."""

from __future__ import annotations

import random
import warnings
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from spacy.tokens import Doc

from ..doc.batch import DocBatch
from ..doc.records import StoredParse
from ..doc.sentence_docs import unparsed_copy
from ..parsers.beam.instances import gold_ranks
from ..parsers.beam.model import SearchSettings, UnknownRuleError
from ..progress import progress
from ..scorers.batch import Lattice, Words


class GoldReader(Protocol):
    """What training asks of a parser component."""

    name: str

    @property
    def tag_attr(self) -> str: ...

    def gold_parses(self, doc: Doc) -> list[StoredParse]: ...

    def gold_tree(self, analysis: Any, words: Sequence[str]) -> Any: ...

    def word_columns(self, batch: DocBatch) -> dict[str, Any]: ...

    def training_lattice(self, batch: DocBatch) -> Lattice | None: ...


class Trainer(Protocol):
    """What learns a parser's weights. A linear model's also has `learn(instances, search)` and `settings.minibatch`."""

    def prepare(
        self, words: Words, lattice: Lattice, trees: Sequence[Any], ranks: NDArray[np.intp]
    ) -> list[Any]: ...

    def export_weights(self) -> None: ...


class GoldSentences:
    """The sentences of some reference Docs that have a gold analysis."""

    def __init__(self, docs: Sequence[Doc], parser: GoldReader) -> None:
        self.docs, self._parser = docs, parser
        self._batch = batch = DocBatch(docs)
        starts = batch.doc_bounds.tolist()
        stored = [
            (start, each)
            for start, doc in zip(starts, docs, strict=False)
            for each in parser.gold_parses(doc)
        ]
        self.tokens = tokens = np.array(
            [start + position for start, each in stored for position in each.positions], np.intp
        )
        self.analyses = [each.analyses[0] for _, each in stored]
        self.in_batch = np.minimum(
            batch.words_before[tokens], len(batch.words.ids) - 1
        )  # Each word's place there.
        every = {"morph": batch.morphology(), **parser.word_columns(batch)}
        columns = {name: column[self.in_batch] for name, column in every.items()}
        self.words = replace(
            Words.join([each.ids for _, each in stored], batch.words.strings), columns=columns
        )

    def tags(self) -> list[str]:
        own = [tag for analysis in self.analyses for tag in analysis.tags]
        if self._parser.tag_attr == "TAG":
            return own
        pos = self._batch.strings("POS")
        return [pos[place] or tag for place, tag in zip(self.in_batch.tolist(), own, strict=True)]

    def trees(self) -> list[Any]:
        texts = self.words.texts()
        spans = self.words.slices()
        return [
            self._parser.gold_tree(each, texts[span]) for each, span in zip(self.analyses, spans, strict=True)
        ]

    def hashes(self) -> list[int]:
        """Of each sentence's words and analysis: spaCy makes new Docs whenever it reads a corpus."""
        table = np.column_stack([self.words.ids, *self.words.columns.values()])
        spans = self.words.slices()
        return [
            hash((table[span].tobytes(), repr(each))) for each, span in zip(self.analyses, spans, strict=True)
        ]

    def shifted_tags(self, lattice: Lattice, ranks: NDArray[np.intp]) -> list[list[str]]:
        """The tags that the oracle will take from this lattice."""
        tags = np.array(lattice.names, object)[lattice.tags[np.arange(len(ranks)), ranks]].tolist()
        return [tags[span] for span in self.words.slices()]

    def tag_set(self, shifted_tags: list[list[str]]) -> list[str]:
        return open_class_first((tag for tags in shifted_tags for tag in tags), self.words.ids.tolist())


def open_class_first(tags: Iterable[str], words: Iterable[Hashable]) -> list[str]:
    """The tag set. The tag with the most different words comes first, to stand in for unknown ones."""
    counts = Counter(tag for tag, _ in set(zip(tags, words, strict=True)))
    return sorted(counts, key=lambda tag: (-counts[tag], tag))


class ParserTraining:
    def __init__(self, parser: GoldReader, trainer: Any, uses_gold_tags: bool) -> None:
        self.trainer = trainer
        self.uses_gold_tags = uses_gold_tags
        self._parser = parser
        self._instances: dict[int, Any] = {}
        self._random = random.Random(0)

    @classmethod
    def start(
        cls,
        parser: GoldReader,
        gold: GoldSentences,
        jackknifed: Lattice | None,
        uses_gold_tags: bool,
        make_trainer: Callable[[list[Any], list[list[str]], list[str]], Trainer],
    ) -> ParserTraining:
        """From zero. `make_trainer` gets the gold trees, the tags to be shifted, and the tag set."""
        lattice = jackknifed or Lattice.certain(gold.tags())
        ranks = gold_ranks(lattice, gold.tags())
        trees, shifted_tags = gold.trees(), gold.shifted_tags(lattice, ranks)
        training = cls(parser, make_trainer(trees, shifted_tags, gold.tag_set(shifted_tags)), uses_gold_tags)
        instances = training.trainer.prepare(gold.words, lattice, trees, ranks)
        if jackknifed or uses_gold_tags:
            training._instances.update(zip(gold.hashes(), instances, strict=True))
        return training

    def learn(self, docs: Sequence[Doc], search: SearchSettings) -> int:
        """Teach a linear model, in its own minibatches, and return the number of its mistakes."""
        instances = [
            each
            for start in range(0, len(docs), 256)
            for each in self.instances(docs[start : start + 256])[0]
        ]
        self._random.shuffle(instances)  # spaCy sorts a batch by length.
        mistakes, size = 0, self.trainer.settings.minibatch
        with progress("Training the parser", "sentences", total=len(instances)) as bar:
            for start in range(0, len(instances), size):
                mistakes += self.trainer.learn(instances[start : start + size], search)
                bar.update(min(size, len(instances) - start))
        return mistakes

    def instances(self, docs: Sequence[Doc]) -> tuple[list[Any], NDArray[np.intp]]:
        """Those of the Docs' sentences, and their words' places among all the Docs' tokens."""
        gold = GoldSentences(docs, self._parser)
        instances = [self._instances.get(each) for each in gold.hashes()]
        if any(instance is None for instance in instances):
            self._fill(instances, gold, docs)
        is_learnt = np.repeat(
            [instance is not None for instance in instances], np.diff(gold.words.bounds)
        ).astype(bool)
        return [instance for instance in instances if instance is not None], gold.tokens[is_learnt]

    def _fill(self, instances: list[Any], gold: GoldSentences, docs: Sequence[Doc]) -> None:
        """New sentences get the tagger's present guesses, and are not kept: the tagger may still be learning."""
        guesses = None
        if not self.uses_gold_tags:
            guesses = self._parser.training_lattice(
                DocBatch([unparsed_copy(doc, keep_tags=False) for doc in docs])
            )
        lattice = Lattice.certain(gold.tags()) if guesses is None else guesses[gold.in_batch]
        ranks = gold_ranks(lattice, gold.tags())
        for index, (span, tree) in enumerate(zip(gold.words.slices(), gold.trees(), strict=True)):
            try:
                if instances[index] is None:
                    words = gold.words.sentences(index, index + 1)
                    (instances[index],) = self.trainer.prepare(words, lattice[span], [tree], ranks[span])
            except UnknownRuleError as error:
                warnings.warn(f"{self._parser.name} skips a training tree: {error}", stacklevel=2)
