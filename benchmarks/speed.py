"""Speed from tokens to tags and parses, on one thread, as a ratio to en_core_web_sm in the same run.

Also: memory and start-up time, time against sentence length, accuracy against speed, and the cost of a lookup.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from common import load_baseline, print_table, read_trees, words_of, words_per_second

import lookups
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.evaluation.brackets import score_trees
from spacy_srparse.pipelines import bundled_pipeline

BASELINE = "en_core_web_sm"
TURN, SAMPLE = 512, 2000  # Sentences.
BEAM_WIDTHS = (1, 2, 3, 4, 8, 16)
READERS: dict[str, Callable[[Doc], Any]] = {
    "sr_constituency": lambda doc: doc._.trees,
    "sr_discontinuous": lambda doc: doc._.disco_trees,
    "sr_dependency": lambda doc: doc._.dep_trees,
    "sr_hpsg": lambda doc: [parse.relations for parse in doc._.hpsg],
}


class Setup(NamedTuple):
    parser: str = "sr_constituency"
    config: dict[str, Any] = {}
    model: str = "en"

    def load(self) -> Language:
        return bundled_pipeline(self.model, self.parser, self.config)


SETUPS = {
    "sr_constituency": Setup(),
    "sr_constituency, beam 1": Setup(config={"beam_width": 1}),
    "sr_constituency, en_accurate": Setup(model="en_accurate"),
    "sr_discontinuous": Setup("sr_discontinuous"),
    "sr_dependency": Setup("sr_dependency"),
    "sr_hpsg": Setup("sr_hpsg"),
    "sr_hpsg, deterministic": Setup("sr_hpsg", {"search": "deterministic"}),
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
seconds, loaded = time.perf_counter() - start, peak() - memory
for doc in nlp.pipe(sentence_doc(nlp.vocab, words) for words in sentences): pass
print(json.dumps([seconds, loaded, peak()]))
"""


def speed(nlp: Language, setup: Setup | None, sentences: list[list[str]]) -> float:
    docs = [sentence_doc(nlp.vocab, words) for words in sentences]
    return words_per_second(nlp, docs, READERS[setup.parser] if setup else len)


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
    for name, setup in SETUPS.items():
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
    measured, points = ratios(sentences, setups), []
    for name, setup in setups.items():
        nlp = setup.load()
        trees = (doc._.trees[0] for doc in nlp.pipe(sentence_doc(nlp.vocab, words_of(tree)) for tree in gold))
        points.append(
            (setup.model, setup.config["beam_width"], measured[name][1], score_trees(gold, trees)["f1"])
        )
    rows = [(model, width, f"{ratio:.1f}", f"{f1:.2f}") for model, width, ratio, f1 in points]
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
    axes.set(xlabel=f"Speed against {BASELINE} (points are beam widths)", ylabel="F1", xlim=(0, None))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None)


def report_lookups(sentences: list[list[str]], arguments: argparse.Namespace) -> None:
    lookups.report({name: SETUPS[name].load() for name in lookups.PARSERS}, sentences[:SAMPLE])


REPORTS = {
    "ratios": report_ratios,
    "lengths": report_lengths,
    "beams": report_beams,
    "lookups": report_lookups,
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
