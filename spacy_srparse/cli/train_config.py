"""From the options of `srparse train` to a spaCy config."""

import argparse
import os
from pathlib import Path
from typing import Any

import spacy
import srsly
from thinc.api import Config, ConfigValidationError

from ..doc.descriptors import PARSERS
from ..errors import SrparseError
from ..training.corpus import read_items
from ..trees.tree import Tree
from .fine_tuning import FineTuning

CONFIGS = Path(__file__).parent.parent / "configs"

# For a shared encoder: the epochs, and the fewest and the most steps that they may come to.
_FROM_ZERO, _FINE_TUNING = (4, 300, 20_000), (2, 100, 20_000)
_N_EVALUATIONS = 4
# Where a perceptron with swaps does better than with the dependency config's own values.
_SWAP_BEAM = 8
_SWAP_TRAINING = {"margin": 80.0, "dropout": 0.1, "min_updates": 3, "local_rate": 0.1}


def load_config(arguments: argparse.Namespace, source: FineTuning | None) -> Config:
    kind = (
        source.kind if source else "-transformer" if arguments.transformer else "-neural" * arguments.neural
    )
    path = arguments.config or CONFIGS / f"{arguments.parser}{kind}.cfg"
    if not (arguments.config or path.exists()):
        raise SrparseError(f"The {arguments.parser} parser has no neural scorer.")
    overrides = {**(source.overrides if source else {}), **_overrides(arguments)}
    if not (kind or source or arguments.config):
        overrides = _algorithm_defaults(overrides.get("components.sr_dependency.algorithm")) | overrides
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
        config = spacy.util.load_config(path, overrides)
    except ConfigValidationError as error:
        raise SrparseError(f"The config is not valid: {str(error).strip()}") from None
    if kind == "-transformer" and not arguments.config and "training.max_steps" not in overrides:
        _fit_steps(
            config, arguments, _FINE_TUNING if source else _FROM_ZERO, "training.eval_frequency" in overrides
        )
    if source:
        source.note(config, overrides)
    return config


def _overrides(arguments: argparse.Namespace) -> dict[str, Any]:
    factory = PARSERS[arguments.parser].factory
    overrides: dict[str, Any] = {
        "paths.train": arguments.train,
        "paths.dev": arguments.dev,
        "nlp.lang": arguments.lang,
        f"components.{factory}.n_threads": arguments.threads or min(8, os.cpu_count() or 1),
    }
    if arguments.transformer:
        overrides["initialize.components.sr_tagger.transformer.name"] = arguments.transformer
    if arguments.gold_tags:
        overrides["corpora.dev.gold_tags"] = True
        overrides[f"components.{factory}.max_tags"] = 1
        overrides[f"initialize.components.{factory}.jackknife_folds"] = 0
    for index, corpus in enumerate(("train", "dev")):
        for name in ("translations", "alignments"):
            if paths := getattr(arguments, name):
                overrides[f"corpora.{corpus}.{name}"] = paths[index]
        for name in ("encoding", "aligner"):
            if value := getattr(arguments, name):
                overrides[f"corpora.{corpus}.{name}"] = value
    return overrides | _parse_overrides(arguments.overrides)


def _algorithm_defaults(algorithm: object) -> dict[str, Any]:
    if algorithm != "swap":
        return {}
    section = "initialize.components.sr_dependency.training"
    training = {f"{section}.{name}": value for name, value in _SWAP_TRAINING.items()}
    return {"components.sr_dependency.beam_width": _SWAP_BEAM, **training}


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


def _fit_steps(
    config: Config, arguments: argparse.Namespace, defaults: tuple[int, int, int], has_frequency: bool
) -> None:
    """The rate falls to 0 at the last step, so the number of steps must follow from the treebank's size."""
    descriptor, training = PARSERS[arguments.parser], config["training"]
    items = descriptor.prepared(read_items(config["paths"]["train"], None, arguments.encoding, descriptor))
    lengths = [len(each.leaves() if isinstance(each, Tree) else each.words) for each in items]
    an_epoch = max(
        1, sum(lengths[: config["corpora"]["train"]["limit"] or None]) / training["batcher"]["size"]
    )
    epochs, fewest, most = defaults
    n_steps = (
        training["max_epochs"] * an_epoch
        if training["max_epochs"] > 0
        else min(max(epochs * an_epoch, fewest), most)
    )
    if not has_frequency:
        training["eval_frequency"] = max(1, round(n_steps / _N_EVALUATIONS))
    frequency = max(1, training["eval_frequency"])
    training.update(max_epochs=0, max_steps=frequency * max(1, round(n_steps / frequency)))
