"""Rebuild sr_sentencizer's list of English words and its model of the bounds that no stop marks."""

from __future__ import annotations

import argparse
import gzip
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import corpora
import numpy as np
import paragraphs
import spacy
from paragraphs import Paragraph
from spacy.language import Language

from spacy_srparse.formats.english import WORD_LIST
from spacy_srparse.parsers.sentences.model import MODEL_FILE, BoundModel, find_sentences
from spacy_srparse.parsers.sentences.rules import Text

N_WEIGHTS = 1 << 18
STEPS_A_UNIT = 48  # Of log-odds, in a weight's byte.
# Down to a chance of about one in five. A false bound harms a parse more than a missed one does.
THRESHOLDS = range(0, -STEPS_A_UNIT * 5 // 4 - 1, -STEPS_A_UNIT // 4)
_TEMPLATES = """
    , word-2, word-1, word+0, word+1, shape-1, shape+0, kind-2, kind-1, kind+0, kind+1, suffix-1, suffix+0,
    word-1 word+0, word-2 word-1, word+0 word+1, word-1 case+0, word-1 kind+0, kind-1 word+0,
    case-1 word+0 case+0, word+0 case+0 case+1, word-2 word-1 case+0, word-2 case-1 case+0,
    shape-1 shape+0, shape-2 shape-1, shape+0 shape+1, shape-2 shape-1 case+0, shape-1 case+0, case-1 shape+0,
    kind-1 kind+0, kind-2 kind-1, kind+0 kind+1, kind-2 kind-1 case+0, case-1 kind+0 kind+1, kind-1 case+0,
    case-1 kind+0, case-1 kind+0 case+1, kind+0 kind+1 kind+2, kind-3 kind-2 kind-1, case-2 case-1 case+0,
    length contents case+0, length kind-1, contents kind+0, contents kind-1 case+0, length word-1,
    first_word length, first_word kind-1, first_kind contents, first_kind length case+0,
    capitals_before capitals_ahead, capitals_before contents kind+0, ending_ahead, ending_ahead length_ahead case+0,
    ending_ahead case-1 case+0, verb_ahead contents case+0, verb_ahead kind+0, length_ahead kind-1
"""
TEMPLATES = [each.strip() for each in _TEMPLATES.split(",")]  # The first, of no atoms, is the bias.


def word_list(sentences: Iterable[list[tuple[str, str]]]) -> str:
    """From words with their tags, or with an empty one, to the text of the list."""
    tags: dict[str, Counter[str]] = defaultdict(Counter)
    capitals, hyphenated = Counter[str](), Counter[str]()
    for sentence in sentences:
        words = [word.lower() for word, _ in sentence]
        for position, (word, tag) in enumerate(sentence):
            lower = words[position]
            tags[lower][tag] += 1
            if position and words[position - 1][-1].isalnum():
                capitals[lower] += 1 if word != lower else -1
            if "-" in lower:
                hyphenated[
                    "".join(words[position - 1 : position + 2] if lower == "-" else [lower]).replace("-", "")
                ] += 1
    classes = defaultdict(list)
    for word, counts in sorted(tags.items()):
        # A spelling such as "longterm" would have the reader drop the hyphen of the usual one.
        is_usual = counts.total() > max(1, hyphenated[word])
        if is_usual and word.split() == [word] and (word.isalpha() or _is_common_mark(word, counts)):
            tag = max(sorted(counts), key=lambda tag: counts[tag] * bool(tag)) or "XX"
            classes[tag + "/name" * (capitals[word] > 0)].append(word)
    return "".join(f"{name} {' '.join(words)}\n" for name, words in sorted(classes.items()))


def _is_common_mark(word: str, counts: Counter[str]) -> bool:
    return counts.total() >= 10 and not any(map(str.isdigit, word))


def tagged_sentences(assets: Path) -> Iterator[list[tuple[str, str]]]:
    documents = corpora.general_documents(assets, "train") + corpora.craft_documents(assets, "train")[::4]
    for tree in (*corpora.ewt_tagged_sentences(assets, "train"), *corpora.clean_trees(documents)):
        yield [(leaf.word or "", leaf.label) for leaf in tree.leaves()]
    for words in corpora.masc_text(assets):
        yield [(word, "") for word in words]


def training_paragraphs(assets: Path) -> list[Paragraph]:
    """Web text has the bounds to learn, and counts twice. Other text has the titles and names that are none."""
    web = paragraphs.ewt(assets, "train")
    edited = paragraphs.from_trees(
        corpora.general_documents(assets, "train") + corpora.craft_documents(assets, "train")[::8]
    )
    lines = [
        [paragraphs.spelt_out(words)]
        for words in corpora.masc_text(assets)
        if words[-1] in '.?!"”' and not words[0][0].islower()
    ]
    return 2 * web + edited + lines


def examples(nlp: Language, texts: list[Paragraph], model: BoundModel) -> tuple[np.ndarray, np.ndarray]:
    """The features of every place that the model would score, and whether a sentence starts there."""
    generator = np.random.default_rng(0)
    rows, answers = [], []
    for paragraph in texts:
        doc = nlp.make_doc(" ".join(paragraph))
        # "Ann, I agree" is two sentences in EWT's letters, whose line breaks are lost, but one anywhere else.
        starts = [
            start
            for start, before, sentence in zip(
                paragraphs.starts(paragraph), ["", *paragraph], paragraph, strict=False
            )
            if not (before.endswith(",") and sentence.startswith(("I ", "I'", "I’")))
        ]
        is_start = np.isin(doc.to_array("IDX"), starts)
        text = Text(doc)
        # The model will miss some bounds, and must find the next all the same.
        taken = is_start & (generator.random(len(doc)) < 0.7)
        features = model.scorer.features(text.columns, text.apply_rules(), taken.view(np.uint8))
        is_scored = features[:, 0] >= 0
        rows.append(features[is_scored])
        answers.append(is_start[is_scored])
    return np.concatenate(rows), np.concatenate(answers)


def learn(
    features: np.ndarray, answers: np.ndarray, epochs: int = 8, rate: float = 0.15, dropout: float = 0.4
) -> np.ndarray:
    """Logistic regression by AdaGrad, with features dropped at random."""
    generator = np.random.default_rng(0)
    weights, squares = np.zeros(N_WEIGHTS), np.full(N_WEIGHTS, 0.1)
    for _ in range(epochs):
        for batch in np.array_split(generator.permutation(len(answers)), 1 + len(answers) // 2048):
            places = features[batch]
            kept = (generator.random(places.shape, np.float32) >= dropout) / (1 - dropout)
            errors = 1 / (1 + np.exp(-(weights[places] * kept).sum(axis=1))) - answers[batch]
            gradient = np.bincount(places.ravel(), (errors[:, None] * kept).ravel(), N_WEIGHTS)
            squares += gradient**2
            weights -= rate * gradient / np.sqrt(squares)
    return weights


def dev_f1(nlp: Language, texts: list[Paragraph], model: BoundModel) -> float:
    docs = [nlp.make_doc(" ".join(paragraph)) for paragraph in texts]
    return paragraphs.sentence_f1(texts, (find_sentences(doc, model) for doc in docs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assets", type=Path, help="the folder that scripts/fetch.py filled")
    assets = parser.parse_args().assets
    WORD_LIST.write_bytes(gzip.compress(word_list(tagged_sentences(assets)).encode("utf-8"), mtime=0))
    nlp = spacy.blank("en")
    nlp.add_pipe("sr_sentencizer")
    blank = BoundModel(TEMPLATES, np.zeros(N_WEIGHTS, np.int8), 0)
    weights = learn(*examples(nlp, training_paragraphs(assets), blank))
    model = BoundModel(TEMPLATES, np.rint(weights * STEPS_A_UNIT).clip(-127, 127).astype(np.int8), 0)
    dev = paragraphs.ewt(assets, "dev"), paragraphs.from_trees(corpora.gum_documents(assets, "dev"))
    scores = {}
    for threshold in THRESHOLDS:
        model.threshold = threshold
        scores[threshold] = [dev_f1(nlp, texts, model) for texts in dev]
        print(
            "Threshold {}: F1 {:.2f} on EWT's dev set, {:.2f} on GUM's".format(threshold, *scores[threshold])
        )
    model.threshold = max(scores, key=lambda threshold: sum(scores[threshold]))
    MODEL_FILE.write_bytes(model.to_bytes())


if __name__ == "__main__":
    main()
