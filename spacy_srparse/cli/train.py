"""Train a pipeline on a treebank. Any --section.key VALUE overrides the spaCy config."""

import argparse
import glob
import shutil
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import spacy
from spacy.training.initialize import init_nlp
from thinc.api import Config, ConfigValidationError

from ..doc.descriptors import PARSERS
from ..errors import SrparseError
from ..models import NAMES
from ..training.loop import BEST, STATE, train
from .fine_tuning import FineTuning
from .options import positive
from .train_config import load_config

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
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--neural", action="store_true", help="train a small network, not the perceptron")
    start.add_argument(
        "--transformer", metavar="NAME_OR_FOLDER", help="train on a pretrained encoder from Hugging Face"
    )
    start.add_argument(
        "--from", dest="source", metavar="MODEL", help=f"fine-tune {', '.join(NAMES)}, a package or a folder"
    )
    parser.add_argument("--gpu-id", metavar="N", type=int, default=-1, help="run a transformer on this GPU")
    parser.add_argument("--resume", action="store_true", help="go on with a network's interrupted training")
    parser.add_argument("--config", type=Path, help="a spaCy config to use instead of the parser's own")
    parser.add_argument("--threads", type=positive, help="default: the number of cores, up to 8")
    parser.add_argument("--encoding", help="default: UTF-8, UTF-16 or Windows-1252, as the bytes show")
    for name in ("translations", "alignments"):
        parser.add_argument(f"--{name}", nargs=2, metavar=("TRAIN", "DEV"), help="for the dependency parser")
    parser.add_argument(
        "--aligner", metavar="NAME", help="eflomal, or an encoder, for translations without links"
    )


def run(arguments: argparse.Namespace) -> None:
    output = arguments.output.resolve()
    if output.exists() and not _is_replaceable(output):
        raise SrparseError(
            f"{arguments.output} exists and holds something other than a pipeline; it is left alone."
        )
    factory = PARSERS[arguments.parser].factory
    _use_gpu(arguments.gpu_id)
    source = FineTuning(arguments.source, arguments.parser) if arguments.source else None
    config = load_config(arguments, source)
    work = _work_folder(output, config, factory, arguments.resume)
    try:
        with redirect_stdout(sys.stderr):
            train(source.pipeline(config) if source else _initialize(config, arguments.gpu_id), work)
    except BaseException:
        if (work / BEST).exists():
            advice = ". The same command with --resume goes on" if (work / STATE).exists() else ""
            print(f"The best pipeline so far is in {work / BEST}{advice}", file=sys.stderr)
        else:
            shutil.rmtree(work)
        raise
    _forget_this_machine(work / BEST / "config.cfg", source.parser.name if source else factory)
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
        f"There is no checkpoint beside {output} to resume from. Only a network's training makes them."
    )


def _initialize(config: Config, gpu_id: int) -> spacy.Language:
    try:
        return init_nlp(config, use_gpu=gpu_id)
    except ConfigValidationError as error:
        raise SrparseError(f"The config is not valid: {str(error).strip()}") from None


def _use_gpu(gpu_id: int) -> None:
    try:
        if gpu_id >= 0:
            spacy.require_gpu(gpu_id)
    except (ValueError, RuntimeError) as error:
        raise SrparseError(f"--gpu-id {gpu_id}: {error} Leave it out to train on the processor.") from None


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
        "transformer",
        "tagger",
        "sr_sentencizer",
        "sr_tagger",
        *(descriptor.factory for descriptor in PARSERS.values()),
    }


def _forget_this_machine(path: Path, parser_name: str) -> None:
    config = spacy.util.load_config(path)
    config["components"][parser_name]["n_threads"] = 1
    config["paths"].update(train=None, dev=None)
    config.to_disk(path)
