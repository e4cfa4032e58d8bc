"""Speed from tokens to tags and parses, on one thread, as a ratio to en_core_web_sm in the same run.

Also: memory and start-up time, time against sentence length, accuracy against speed, the limit that the
processor sets, and en_trf against its bare encoder.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from common import load_baseline, print_table, read_trees, words_of, words_per_second

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.evaluation.brackets import score_trees
from spacy_srparse.kernels.neural.integers import IntegerMatrix
from spacy_srparse.pipelines import bundled_pipeline
from spacy_srparse.scorers.neural.hub import load_hub_encoder
from spacy_srparse.scorers.neural.natural_text import as_written

BASELINE = "en_core_web_sm"
TURN, SAMPLE = 512, 2000  # Sentences.
TRANSFORMER_SAMPLE = 256
BEAM_WIDTHS = (1, 4, 16)
READERS: dict[str, Callable[[Doc], Any]] = {
    "sr_constituency": lambda doc: [sentence._.parse_string for sentence in doc.sents],
    "sr_discontinuous": lambda doc: doc._.disco_trees,
    "sr_dependency": lambda doc: doc._.dep_trees,
    "sr_hpsg": lambda doc: [parse.relations for parse in doc._.hpsg],
}


class Setup(NamedTuple):
    parser: str = "sr_constituency"
    config: dict[str, Any] = {}
    model: str = "en"
    others: tuple[str, ...] = ()  # Further parsers.

    def load(self) -> Language:
        nlp = bundled_pipeline(self.model, self.parser, self.config)
        for factory in self.others:
            nlp.add_pipe(factory, config={"pretrained": self.model}).require_weights()
        return nlp

    def read(self, doc: Doc) -> list[Any]:
        return [READERS[factory](doc) for factory in (self.parser, *self.others)]


OTHERS = ("sr_discontinuous", "sr_dependency")
SETUPS = {
    "en, constituency": Setup(),
    "en, constituency with function tags": Setup(config={"function_tags": True}),
    "en, discontinuous": Setup("sr_discontinuous"),
    "en, dependency": Setup("sr_dependency"),
    "en, the three together": Setup(others=OTHERS),
    "en, HPSG": Setup("sr_hpsg"),
    "en_accurate, constituency": Setup(model="en_accurate"),
    "en_accurate, discontinuous": Setup("sr_discontinuous", model="en_accurate"),
    "en_accurate, dependency": Setup("sr_dependency", model="en_accurate"),
}
# In a process of its own. Peak memory is read from Linux's /proc.
START_UP = """
import json, re, sys, time, spacy
def peak(): return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
setup, sentences = json.load(sys.stdin)
memory, start = peak(), time.perf_counter()
from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.pipelines import bundled_pipeline
nlp = bundled_pipeline(setup[2], setup[0], setup[1])
for factory in setup[3]: nlp.add_pipe(factory).require_weights()
seconds, loaded = time.perf_counter() - start, peak() - memory
for doc in nlp.pipe(sentence_doc(nlp.vocab, words) for words in sentences): pass
print(json.dumps([seconds, loaded, peak()]))
"""


def speed(nlp: Language, setup: Setup | None, sentences: list[list[str]]) -> float:
    docs = [sentence_doc(nlp.vocab, words) for words in sentences]
    return words_per_second(nlp, docs, setup.read if setup else len)


def ratios(sentences: list[list[str]], setups: dict[str, Setup]) -> dict[str, tuple[float, float]]:
    """Words/s and the ratio. The pipelines take short turns, so that a machine's changing load falls on all alike."""
    pipelines = {BASELINE: load_baseline(), **{name: setup.load() for name, setup in setups.items()}}
    seconds = dict.fromkeys(pipelines, 0.0)
    for turn in minibatch(sentences, TURN):
        for name, nlp in pipelines.items():
            seconds[name] += sum(map(len, turn)) / speed(nlp, setups.get(name), turn)
    n_words = sum(map(len, sentences))
    return {name: (n_words / own, seconds[BASELINE] / own) for name, own in seconds.items()}


def report_ratios(sentences: list[list[str]], arguments: argparse.Namespace) -> None:
    rows = []
    for name, (words, ratio) in ratios(sentences, SETUPS).items():
        costs = ["", "", ""]
        if name in SETUPS and sys.platform == "linux":
            given = json.dumps([SETUPS[name], sentences[:SAMPLE]]).encode()
            seconds, *sizes = json.loads(
                subprocess.check_output([sys.executable, "-c", START_UP], input=given)
            )
            costs = [f"{seconds:.2f} s", *(f"{size:.0f} MB" for size in sizes)]
        rows.append((name, f"{words:,.0f}", f"{ratio:.1f}", *costs))
    print_table(("Pipeline", "Words/s", "Against the baseline", "Load", "Added memory", "Peak memory"), rows)


def report_lengths(sentences: list[list[str]], arguments: argparse.Namespace) -> None:
    """The same running text, cut into sentences of each length."""
    text, lengths, rows = [word for words in sentences for word in words][:24_000], (10, 40, 100, 400), []
    for name, setup in list(SETUPS.items())[:6]:
        nlp, times = setup.load(), {length: [] for length in lengths}
        for length in lengths * 3:
            times[length].append(1e6 / speed(nlp, setup, list(minibatch(text, length))))
        least = {length: min(own) for length, own in times.items()}
        rows.append((name, *(f"{each:.1f}" for each in least.values()), f"{least[400] / least[40]:.2f}"))
    print_table(("µs a word", *(f"{length} words" for length in lengths), "400 against 40"), rows)


def report_beams(sentences: list[list[str]], arguments: argparse.Namespace) -> None:
    gold = read_trees(arguments.accuracy or arguments.treebank, 1000)
    setups = {
        f"{model}, beam {width}": Setup(config={"beam_width": width}, model=model)
        for model in ("en", "en_accurate")
        for width in BEAM_WIDTHS
    }
    teacher = {"en_trf, beam 4": Setup(config={"beam_width": 4}, model="en_trf")}
    measured, points = ratios(sentences, setups) | ratios(sentences[:TRANSFORMER_SAMPLE], teacher), []
    setups |= teacher
    for name, setup in setups.items():
        nlp = setup.load()
        trees = (doc._.trees[0] for doc in nlp.pipe(sentence_doc(nlp.vocab, words_of(tree)) for tree in gold))
        points.append(
            (setup.model, setup.config["beam_width"], measured[name][1], score_trees(gold, trees)["f1"])
        )
    rows = [(model, width, f"{ratio:.2f}", f"{f1:.2f}") for model, width, ratio, f1 in points]
    print_table(("Model", "Beam", "Against the baseline", "F1"), rows)
    if arguments.picture:
        draw(points, arguments.picture)


def draw(points: list[tuple[str, int, float, float]], path: Path) -> None:
    from matplotlib import pyplot, rcParams

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "speed"})
    figure, axes = pyplot.subplots(figsize=(6.4, 3.6), layout="constrained")
    for model in dict.fromkeys(point[0] for point in points):
        own = [point[1:] for point in points if point[0] == model]
        axes.plot([ratio for _, ratio, _ in own], [f1 for _, _, f1 in own], "o-", label=model, markersize=4)
        for width, ratio, f1 in own:
            axes.annotate(str(width), (ratio, f1), xytext=(4, 4), textcoords="offset points", fontsize=8)
    axes.set(xlabel=f"Speed against {BASELINE} (points are beam widths)", ylabel="F1", xscale="log")
    axes.xaxis.set_major_formatter("{x:g}×")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None)


def report_limit(sentences: list[list[str]], arguments: argparse.Namespace) -> None:
    """The multiply-adds of a word, over the best rate of our own products. The first layer's are looked up."""
    matrix, rows = IntegerMatrix(np.ones((768, 768), np.float32)), []
    inputs, start = np.ones((96, 768), np.float32), time.process_time()
    for _ in range(500):
        matrix.affine(inputs)
    rate = 500 * 96 * 768**2 / (time.process_time() - start)
    for model in ("en", "en_accurate"):
        nlp = (setup := Setup(model=model)).load()
        parser = nlp.get_pipe("sr_constituency")
        count = sum(
            part.get_param(name).size
            for part in (*parser.backbone.parameters, parser.require_weights().parameters)
            for name in part.model.param_names
            if name.endswith((".weights", ".recurrent")) and name != "lstm0.weights"
        )
        reached = 1e6 / speed(nlp, setup, sentences)
        rows.append((model, f"{count:,}", f"{rate / 1e9:.0f}", f"{1e6 * count / rate:.1f}", f"{reached:.1f}"))
    print_table(("Model", "Multiply-adds a word", "A nanosecond", "Limit, µs a word", "Reached"), rows)


def report_transformer(sentences: list[list[str]], arguments: argparse.Namespace) -> None:
    """The bare encoder has all its layers, 32-bit weights, and batches of 32 sentences sorted by length."""
    import torch

    sentences, base = sentences[:TRANSFORMER_SAMPLE], load_hub_encoder("FacebookAI/roberta-base")
    texts = ["".join(" " * spaced + text for text, spaced in as_written(words)) for words in sentences]
    texts.sort(key=lambda text: len(base.tokenizer(text)["input_ids"]))
    batches = [base.tokenizer(each, padding=True, return_tensors="pt") for each in minibatch(texts, 32)]
    n_words, start = sum(map(len, sentences)), time.process_time()
    with torch.inference_mode():
        for batch in batches:
            base.model(**batch)
    speeds = {"The bare encoder": n_words / (time.process_time() - start)}
    for name, others in (("en_trf, constituency", ()), ("en_trf, the three together", OTHERS)):
        nlp = (setup := Setup(model="en_trf", others=others)).load()
        nlp("This merges the adapters.")
        speeds[name] = speed(nlp, setup, sentences)
    rows = [(name, f"{own:,.0f}", f"{own / speeds['The bare encoder']:.2f}") for name, own in speeds.items()]
    print_table(("Pipeline", "Words/s", "Against the bare encoder"), rows)


REPORTS = {
    "ratios": report_ratios,
    "lengths": report_lengths,
    "beams": report_beams,
    "limit": report_limit,
    "transformer": report_transformer,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", help="the source of the sentences")
    parser.add_argument("--accuracy", metavar="TREEBANK", help="on which F1 is measured (default: the same)")
    parser.add_argument(
        "--picture", type=Path, help="where accuracy against speed is drawn; needs matplotlib"
    )
    parser.add_argument("--sentences", type=int, help="at most so many (default: all)")
    parser.add_argument("--only", nargs="+", default=list(REPORTS), choices=list(REPORTS))
    arguments = parser.parse_args()
    sentences = list(map(words_of, read_trees(arguments.treebank, arguments.sentences)))
    for name in arguments.only:
        REPORTS[name](sentences, arguments)
        print()


if __name__ == "__main__":
    main()
