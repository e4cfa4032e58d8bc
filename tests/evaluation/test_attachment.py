import io
import json
import random

import pytest

from spacy_srparse import cli
from spacy_srparse.evaluation.attachment import score_dependencies
from spacy_srparse.formats.treebanks import conll
from spacy_srparse.trees.dependency import DependencySentence


def conllu(*sentences):
    """A word is form/head/label, and a multiword token is its range, =, and its form."""
    lines = []
    for sentence in sentences:
        number = 0
        for part in sentence.split():
            if "=" in part:
                lines.append(part.replace("=", "\t") + "\t_" * 8)
            else:
                number += 1
                form, head, label = part.split("/")
                lines.append(f"{number}\t{form}\t_\t_\t_\t_\t{head}\t{label}\t_\t_")
        lines.append("")
    return "\n".join(lines) + "\n"


def score(gold, predicted, **options):
    return score_dependencies(*(conll.read(text.splitlines(), "in") for text in (gold, predicted)), **options)


def test_other_words_count_against_both_precision_and_recall():
    gold = conllu("Ice-cold/2/amod tea/3/nsubj helps/0/root")
    predicted = conllu("Ice/3/obl -/3/punct cold/4/amod tea/5/obj helps/0/root")
    assert score(gold, predicted) == pytest.approx(
        {"uas": 400 / 7, "las": 200 / 7, "word_f1": 50, "sentence_f1": 100, "sentences": 1}
    )
    assert score(gold, predicted, with_punctuation=True)["uas"] == 50


def test_heads_are_compared_across_other_sentence_bounds():
    gold = conllu("Go/0/root", "Try/0/root it/1/obj", "Yes/0/root")
    scores = score(gold, conllu("Go/0/root Try/1/parataxis it/2/obj", "Yes/0/root"))
    assert scores == {"uas": 75, "las": 75, "word_f1": 100, "sentence_f1": 40, "sentences": 3}


def test_a_multiword_tokens_text_is_its_own_form():
    gold = conllu("1-2=au à/3/case le/3/det lit/0/root")
    assert score(gold, conllu("au/2/case lit/0/root"))["las"] == 40
    assert score(gold, conllu("à/3/case le/3/det lit/0/root"))["las"] == 100


def test_the_command_can_leave_out_subtypes(tmp_path, capsys):
    paths = [tmp_path / "gold.conllu", tmp_path / "found.conllu"]
    for path, label in zip(paths, ("nmod:poss", "nmod"), strict=True):
        path.write_text(conllu(f"my/2/{label} tea/0/root"))
    for flags, expected in (([], 50), (["--no-subtypes"], 100)):
        assert not cli.main(["evaluate", *map(str, paths), "--json", *flags])
        assert json.loads(capsys.readouterr().out)["las"] == expected


def random_analysis(pieces, rng):
    """The pieces joined at random into words, multiword tokens and sentences, with mostly the same arcs."""
    sentences, parts, n_words = [], [], 0
    waiting = list(pieces)
    while waiting:
        size = rng.choice([1, 1, 1, 2, 3])
        words, waiting = waiting[:size], waiting[size:]
        if len(words) > 1 and rng.random() < 0.5:
            parts.append(f"{n_words + 1}-{n_words + len(words)}={''.join(words)}")
        else:
            words = ["".join(words)]
        for word in words:
            head = n_words if rng.random() < 0.8 else min(1, n_words)
            parts.append(f"{word}/{head}/{rng.choice(['obl', 'obl:tmod', 'punct'])}")
            n_words += 1
        if not waiting or rng.random() < 0.3:
            sentences.append(" ".join(parts))
            parts, n_words = [], 0
    return conllu(*sentences)


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_the_conll_2018_scorer(seed):
    udeval = pytest.importorskip("udtools.udeval")
    rng = random.Random(seed)
    texts = [random_analysis([f"w{number}" for number in range(300)], rng) for _ in range(2)]
    official = udeval.evaluate(*(udeval.load_conllu(io.StringIO(text), "in", {}) for text in texts))
    ours = score(*texts, with_punctuation=True, with_subtypes=False)
    names = {"uas": "UAS", "las": "LAS", "word_f1": "Words", "sentence_f1": "Sentences"}
    assert {name: ours[name] for name in names} == pytest.approx(
        {name: 100 * official[theirs].f1 for name, theirs in names.items()}
    )


def test_backslashes_are_text_however_they_are_divided():
    gold, predicted = ([DependencySentence.unparsed(words)] for words in (["\\", "/"], ["\\/"]))
    gold[0].heads[:] = [-1, 0]
    assert score_dependencies(gold, predicted)["word_f1"] == 0
