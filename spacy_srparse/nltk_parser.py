"""benepar's interface without spaCy: sentences in, `nltk.Tree`s out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import tee
from os import PathLike, fspath
from typing import Any

from spacy.tokens import Doc

from .doc.phrases.constituent import Constituent
from .doc.sentence_docs import sentence_doc
from .errors import SrparseError
from .formats.treebanks import ptb
from .jobs.job import load_parser

_ROOT = "TOP"
_BRACKET_NAMES = str.maketrans({"[": "-LSB-", "]": "-RSB-", "{": "-LCB-", "}": "-RCB-"})


@dataclass
class InputSentence:
    """One tokenised sentence. It needs `words` or `escaped_words`, and every list has one item a word.

    words          The words as the text has them.
    space_after    Whether a space follows each.
    tags           Tags for the tree, in place of the parser's own.
    escaped_words  Leaves for the tree, in place of the words with their brackets escaped.
    """

    words: Sequence[str] | None = None
    space_after: Sequence[bool] | None = None
    tags: Sequence[str] | None = None
    escaped_words: Sequence[str] | None = None


class Parser:
    """`name` is a bundled model, or a pipeline's folder or package. The pipeline knows its own language."""

    def __init__(
        self, name: str | PathLike[str] = "en", batch_size: int = 64, language_code: str | None = None
    ) -> None:
        if not isinstance(batch_size, int) or batch_size < 1:
            raise SrparseError(f"batch_size must be a number from 1 up, not {batch_size!r}.")
        self._nlp = load_parser(fspath(name), "constituency")[0]
        self.batch_size = batch_size

    def parse(self, sentence: InputSentence | Sequence[str] | str) -> Any:
        """The `nltk.Tree` of one sentence. A string is tokenised, and never split into sentences."""
        return next(self.parse_sents([sentence]))

    def parse_sents(self, sents: Iterable[InputSentence | Sequence[str] | str] | str) -> Iterator[Any]:
        """A tree for each sentence. A single string is a text, and is split into sentences."""
        if isinstance(sents, str):
            yield from (_as_nltk(tree, InputSentence()) for tree in self._nlp(sents)._.trees)
            return
        given, sentences = tee(map(self._as_input, sents))
        docs = self._nlp.pipe(map(self._as_doc, given), batch_size=self.batch_size)
        for doc, sentence in zip(docs, sentences, strict=True):
            trees = doc._.trees
            if len(trees) != 1:
                raise SrparseError(f"A component of the pipeline has split the sentence {doc.text[:60]!r}.")
            yield _as_nltk(trees[0], sentence)

    def _as_input(self, sentence: Any) -> InputSentence:
        if isinstance(sentence, str):
            tokens = [token for token in self._nlp.make_doc(" ".join(sentence.split())) if not token.is_space]
            return InputSentence(
                [token.text for token in tokens], [bool(token.whitespace_) for token in tokens]
            )
        if isinstance(sentence, list | tuple):
            return InputSentence(sentence)
        if not isinstance(sentence, InputSentence):
            raise SrparseError(
                f"A sentence is an InputSentence, a list of words or a string, not {type(sentence).__name__}."
            )
        return sentence

    def _as_doc(self, sentence: InputSentence) -> Doc:
        _check(sentence)
        words = sentence.words or [_unescaped(word) for word in sentence.escaped_words or ()]
        spaces = None if sentence.space_after is None else list(map(bool, sentence.space_after))
        return sentence_doc(self._nlp.vocab, words, spaces, TAG=sentence.tags or ())


def _check(sentence: InputSentence) -> None:
    given = {name: values for name, values in vars(sentence).items() if values is not None}
    for name, values in given.items():
        if not isinstance(values, list | tuple):
            raise SrparseError(f"A sentence's {name} must be a list, not {type(values).__name__}.")
        for number, value in enumerate(() if name == "space_after" else values, 1):
            if not isinstance(value, str) or not value.strip():
                raise SrparseError(f"Item {number} of a sentence's {name} is blank or no string: {value!r}.")
    if not (sentence.words or sentence.escaped_words):
        raise SrparseError("A sentence needs at least one word, in words or escaped_words.")
    if len(set(map(len, given.values()))) > 1:
        lengths = ", ".join(f"{name} has {len(values)}" for name, values in given.items())
        raise SrparseError(f"A sentence's lists must have one item a word, and {lengths}.")


def _unescaped(word: str) -> str:
    """The Penn Treebank also puts a backslash before a slash or an asterisk."""
    return ptb.unescape(word).replace("\\/", "/").replace("\\*", "*")


def _as_nltk(tree: Constituent, sentence: InputSentence) -> Any:
    tree.label = _ROOT
    for number, leaf in enumerate(tree.leaves()):
        leaf.label = sentence.tags[number] if sentence.tags else leaf.label
        escaped = sentence.escaped_words
        leaf.word = escaped[number] if escaped else (leaf.word or "").translate(_BRACKET_NAMES)
    return tree.to_nltk()
