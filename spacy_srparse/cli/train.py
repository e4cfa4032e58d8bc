"""Train a pipeline on a treebank. Any --section.key VALUE overrides the spaCy config."""

import argparse
import glob
import os
import shutil
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import spacy
import srsly
from spacy.training.initialize import init_nlp
from thinc.api import Config, ConfigValidationError

from ..doc.descriptors import PARSERS
from ..errors import SrparseError
from ..training.loop import BEST, STATE, train
from .options import positive

CONFIGS = Path(__file__).parent.parent / "configs"
_SETTINGS = "settings.cfg"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("parser", metavar="PARSER", choices=list(PARSERS), help=", ".join(PARSERS))
    parser.add_argument("train", metavar="TRAIN", help="a treebank file or folder to learn from")
    parser.add_argument("dev", metavar="DEV", help="another, by which the best epoch is chosen")
    parser.add_argument("--output", metavar="DIR", required=True, type=Path, help="where the pipeline goes")
    parser.add_argument("--lang", default="en", help="spaCy's code for the language (default: en)")
    parser.add_argument(
        "--gold-tags", action="store_true", help="the parser learns from the treebank's own tags"
    )
    parser.add_argument("--neural", action="store_true", help="train the neural scorer, not the perceptron")
    parser.add_argument("--resume", action="store_true", help="go on with an interrupted neural training")
    parser.add_argument("--config", type=Path, help="a spaCy config to use instead of the parser's own")
    parser.add_argument("--threads", type=positive, help="default: the number of cores, up to 8")
    parser.add_argument("--encoding", help="default: UTF-8, UTF-16 or Windows-1252, as the bytes show")
    for name in ("translations", "alignments"):
        parser.add_argument(f"--{name}", nargs=2, metavar=("TRAIN", "DEV"), help="for the dependency parser")


def run(arguments: argparse.Namespace) -> None:
    output = arguments.output.resolve()
    if output.exists() and not _is_replaceable(output):
        raise SrparseError(
            f"{arguments.output} exists and holds something other than a pipeline; it is left alone."
        )
    factory = PARSERS[arguments.parser].factory
    config = _load_config(arguments, factory)
    work = _work_folder(output, config, factory, arguments.resume)
    try:
        with redirect_stdout(sys.stderr):
            train(_initialize(config), work)
    except BaseException:
        if (work / BEST).exists():
            advice = ". The same command with --resume goes on" if (work / STATE).exists() else ""
            print(f"The best pipeline so far is in {work / BEST}{advice}", file=sys.stderr)
        else:
            shutil.rmtree(work)
        raise
    _forget_this_machine(work / BEST / "config.cfg", factory)
    if output.exists():
        output.rename(work / "replaced")
    (work / BEST).rename(output)
    shutil.rmtree(work)
    print(f"The best pipeline is in {arguments.output}", file=sys.stderr)


def _work_folder(output: Path, config: Config, factory: str, resume: bool) -> Path:
    """A new one, or the latest that a training with the same settings left."""
    prefix, settings = f"{output.name}-checkpoints-", config.copy()
    settings["components"][factory]["n_threads"] = 1
    if not resume:
        output.parent.mkdir(parents=True, exist_ok=True)
        work = Path(tempfile.mkdtemp(prefix=prefix, dir=output.parent))
        (work / _SETTINGS).write_text(settings.to_str(), "utf-8")
        return work
    states = sorted(
        output.parent.glob(f"{glob.escape(prefix)}*/{STATE}"), key=lambda path: -path.stat().st_mtime
    )
    for state in states:
        if state.with_name(_SETTINGS).read_text("utf-8") == settings.to_str():
            return state.parent
    if states:
        raise SrparseError(
            f"--resume needs the settings of the first run, which are in {states[0].with_name(_SETTINGS)}."
        )
    raise SrparseError(
        f"There is no checkpoint beside {output} to resume from. Only neural training makes them."
    )


def _initialize(config: Config) -> spacy.Language:
    try:
        return init_nlp(config)
    except ConfigValidationError as error:
        raise SrparseError(f"The config is not valid: {str(error).strip()}") from None


def _load_config(arguments: argparse.Namespace, factory: str) -> Config:
    path = arguments.config or CONFIGS / f"{arguments.parser}{'-neural' * arguments.neural}.cfg"
    if not (arguments.config or path.exists()):
        raise SrparseError(f"The {arguments.parser} parser has no neural scorer.")
    overrides: dict[str, Any] = {
        "paths.train": arguments.train,
        "paths.dev": arguments.dev,
        "nlp.lang": arguments.lang,
        f"components.{factory}.n_threads": arguments.threads or min(8, os.cpu_count() or 1),
    }
    if arguments.gold_tags:
        overrides["corpora.dev.gold_tags"] = True
        overrides[f"components.{factory}.max_tags"] = 1
        overrides[f"initialize.components.{factory}.jackknife_folds"] = 0
    for index, corpus in enumerate(("train", "dev")):
        for name in ("translations", "alignments"):
            if paths := getattr(arguments, name):
                overrides[f"corpora.{corpus}.{name}"] = paths[index]
        if arguments.encoding:
            overrides[f"corpora.{corpus}.encoding"] = arguments.encoding
    overrides.update(_parse_overrides(arguments.overrides))
    for needed in (overrides["paths.train"], overrides["paths.dev"], path):
        if not Path(needed).exists():
            raise SrparseError(f"{needed}: no such file or folder")
    try:
        spacy.util.get_lang_class(overrides["nlp.lang"])
    except ImportError:
        raise SrparseError(
            f"spaCy has no language {arguments.lang!r}. Use --lang xx for one that it lacks."
        ) from None
    try:
        return spacy.util.load_config(path, overrides)
    except ConfigValidationError as error:
        raise SrparseError(f"The config is not valid: {str(error).strip()}") from None


def _parse_overrides(words: list[str]) -> dict[str, Any]:
    overrides, remaining = {}, iter(words)
    for word in remaining:
        key, has_value, value = word.partition("=")
        value = value if has_value else next(remaining, "")
        if not key.startswith("--") or "." not in key or not value:
            raise SrparseError(
                f"{word!r} is neither an option nor an override of the form --section.key VALUE."
            )
        try:
            overrides[key[2:]] = srsly.json_loads(value)
        except ValueError:
            overrides[key[2:]] = value
    return overrides


def _is_replaceable(folder: Path) -> bool:
    """Whether it is empty, or holds a saved pipeline and nothing else."""
    if not folder.is_dir():
        return False
    names = {path.name for path in folder.iterdir()}
    return names <= {
        "config.cfg",
        "meta.json",
        "tokenizer",
        "vocab",
        "tok2vec",
        "sr_tagger",
        *(descriptor.factory for descriptor in PARSERS.values()),
    }


def _forget_this_machine(path: Path, factory: str) -> None:
    config = spacy.util.load_config(path)
    config["components"][factory]["n_threads"] = 1
    config["paths"].update(train=None, dev=None)
    config.to_disk(path)
