"""The batches of a training run, the same each time that they are asked for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from random import Random
from typing import NamedTuple

import numpy as np
from spacy.strings import StringStore

from spacy_srparse.parsers.beam.model import UnknownRuleError
from spacy_srparse.scorers.batch import Words
from spacy_srparse.training.joint import JointInstance, JointTrainer, make_target

from .network import word_ids
from .sentences import ParsedSentence
from .styles import recased

_POOL = 2000  # Sentences that are sorted by length together.
_RUNS_A_BATCH = 3

Stage = Mapping[str, float]  # How many times each source is read. A part of one is a random sample.


class Lesson(NamedTuple):
    sentence: ParsedSentence  # Without its trees.
    instance: JointInstance


def make_lessons(
    trainer: JointTrainer, sentences: Sequence[ParsedSentence], strings: StringStore
) -> list[Lesson]:
    """A tree that needs a move that the grammar lacks is left out."""
    lessons = []
    for each in sentences:
        targets = {}
        for name, analysis in each.analyses.items():
            with suppress(UnknownRuleError):
                targets[name] = make_target(trainer.heads[name], analysis, each.words)
        instance = JointInstance(word_ids(each.words, strings), trainer.tag_ids(each.tags), targets)
        lessons.append(Lesson(each._replace(analyses={}), instance))
    return lessons


def syllabus(sources: Mapping[str, Sequence[Lesson]], stages: Sequence[Stage]) -> list[Lesson]:
    """Each source is spread evenly over a stage, and read whole before any of it comes again."""
    random, lessons = Random(0), []
    for stage in stages:
        timed = []
        for name, times in stage.items():
            own, count = sources[name], round(times * len(sources[name]))
            drawn = [each for _ in range(int(times) + 1) for each in random.sample(own, len(own))][:count]
            timed += [((index + random.random()) / count, each) for index, each in enumerate(drawn)]
        lessons += [lesson for _, lesson in sorted(timed, key=lambda each: each[0])]
    return lessons


def batches(
    lessons: Sequence[Lesson],
    strings: StringStore,
    n_words: int,
    lengths: Callable[[Words], np.ndarray] | None,
) -> Iterator[list[JointInstance]]:
    """With `lengths`, a batch is a few runs of equally long sentences, which a transformer need not pad."""
    random = Random(0)
    for start in range(0, len(lessons), _POOL):
        pool = []
        for (words, tags, *_), instance in lessons[start : start + _POOL]:
            written = recased(words, tags, random)
            pool.append(instance if written is words else instance._replace(ids=word_ids(written, strings)))
        if lengths is not None:
            order = np.argsort(lengths(Words.join([each.ids for each in pool], strings)), kind="stable")
            runs = list(_split([pool[index] for index in order], n_words // _RUNS_A_BATCH))
            random.shuffle(runs)
            yield from (
                sum(runs[first : first + _RUNS_A_BATCH], []) for first in range(0, len(runs), _RUNS_A_BATCH)
            )
        else:
            yield from _split(pool, n_words)


def _split(instances: Sequence[JointInstance], n_words: int) -> Iterator[list[JointInstance]]:
    """Into parts of about that many words."""
    totals = np.cumsum([len(each.ids) for each in instances])
    marks = np.linspace(0, totals[-1], max(1, round(totals[-1] / n_words)) + 1)[1:-1]
    cuts = np.unique([0, *np.searchsorted(totals, marks), len(instances)]).tolist()
    return (list(instances[start:stop]) for start, stop in zip(cuts, cuts[1:], strict=False))
