"""Speed from tokens to tags and parses, on one thread, as a ratio to en_core_web_sm in the same run.

Also: memory and start-up time, time against sentence length, accuracy against speed, and the cost of a lookup.
"""

import argparse
import json
import statistics
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from common import load_baseline, print_table, read_trees, words_of, words_per_second

import lookups
from spacy.language import Language
from spacy.tokens import Doc

from spacy_srparse.components.sentence_docs import sentence_doc
from spacy_srparse.pipelines import bundled_pipeline
from spacy_srparse.trees.scoring import score_trees

BASELINE = "en_core_web_sm"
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
from spacy_srparse.components.sentence_docs import sentence_doc
from spacy_srparse.pipelines import bundled_pipeline
nlp = bundled_pipeline(setup[2], setup[0], setup[1])
seconds, loaded = time.perf_counter() - start, peak() - memory
for doc in nlp.pipe(sentence_doc(nlp.vocab, words) for words in sentences): pass
print(json.dumps([seconds, loaded, peak()]))
"""


def speed(nlp: Language, setup: Setup | None, sentences: list[list[str]]) -> float:
    docs = [sentence_doc(nlp.vocab, words) for words in sentences]
    return words_per_second(nlp, docs, READERS[setup.parser] if setup else len)


def ratios(rounds: list[list[list[str]]], setups: dict[str, Setup]) -> dict[str, tuple[float, float]]:
    """Medians of words/s and of the ratio. Each round is of sentences that no pipeline has met."""
    pipelines = {BASELINE: load_baseline(), **{name: setup.load() for name, setup in setups.items()}}
    speeds: dict[str, list[float]] = {name: [] for name in pipelines}
    for sentences in rounds:
        for name, nlp in pipelines.items():
            speeds[name].append(speed(nlp, setups.get(name), sentences))
    return {
        name: (statistics.median(own), statistics.median(map(float.__truediv__, own, speeds[BASELINE])))
        for name, own in speeds.items()
    }


def report_ratios(rounds: list[list[list[str]]], arguments: argparse.Namespace) -> None:
    rows = []
    for name, (words, ratio) in ratios(rounds, SETUPS).items():
        costs = ["", "", ""]
        if name in SETUPS and sys.platform == "linux":
            given = json.dumps([SETUPS[name], rounds[0]]).encode()
            seconds, *sizes = json.loads(
                subprocess.check_output([sys.executable, "-c", START_UP], input=given)
            )
            costs = [f"{seconds:.2f} s", *(f"{size:.0f} MB" for size in sizes)]
        rows.append((name, f"{words:,.0f}", f"{ratio:.1f}", *costs))
    print_table(("Pipeline", "Words/s", "Against the baseline", "Load", "Added memory", "Peak memory"), rows)


def report_lengths(rounds: list[list[list[str]]], arguments: argparse.Namespace) -> None:
    """The same running text, cut into sentences of each length."""
    text, lengths, rows = [word for words in rounds[0] for word in words][:24_000], (10, 40, 100, 400), []
    for name, setup in SETUPS.items():
        nlp, times = setup.load(), {length: [] for length in lengths}
        for length in lengths * 3:
            sentences = [text[start : start + length] for start in range(0, len(text), length)]
            times[length].append(1e6 / speed(nlp, setup, sentences))
        least = {length: min(own) for length, own in times.items()}
        rows.append((name, *(f"{each:.1f}" for each in least.values()), f"{least[400] / least[40]:.2f}"))
    print_table(("µs a word", *(f"{length} words" for length in lengths), "400 against 40"), rows)


def report_beams(rounds: list[list[list[str]]], arguments: argparse.Namespace) -> None:
    gold = read_trees(arguments.accuracy or arguments.treebank, 1000)
    setups = {
        f"{model}, beam {width}": Setup(config={"beam_width": width}, model=model)
        for model in ("en", "en_accurate")
        for width in BEAM_WIDTHS
    }
    measured, points = ratios([each[: len(each) // 2] for each in rounds], setups), []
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


def report_lookups(rounds: list[list[list[str]]], arguments: argparse.Namespace) -> None:
    lookups.report({name: SETUPS[name].load() for name in lookups.PARSERS}, rounds[0])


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
    parser.add_argument("--sentences", type=int, default=1800, help="in each round")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", nargs="+", default=list(REPORTS), choices=list(REPORTS))
    arguments = parser.parse_args()
    size, n_wanted = arguments.sentences, arguments.sentences * arguments.rounds
    sentences = list(map(words_of, read_trees(arguments.treebank, n_wanted)))
    if len(sentences) < n_wanted:
        parser.error(f"the treebank has {len(sentences)} sentences, too few for so many rounds")
    for name in arguments.only:
        REPORTS[name]([sentences[start : start + size] for start in range(0, n_wanted, size)], arguments)
        print()


if __name__ == "__main__":
    main()
