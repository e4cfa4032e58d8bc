"""spaCy's training loop, with checkpoints from which a network's training goes on as if never stopped.

`spacy train` saves the weights alone, and would start the optimiser and its schedule again.
"""

import shutil
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.schemas import ConfigSchemaTraining
from spacy.training import loop
from spacy.util import fix_random_seed, registry, resolve_dot_names
from thinc.api import Model, Optimizer

from ..errors import SrparseError

BEST = loop.DIR_MODEL_BEST
STATE = "state.npz"
_MEMORIES = ("mom1", "mom2", "averages", "nr_update")  # What an optimiser keeps of each parameter.


def train(nlp: Language, work: Path) -> None:
    """Leave the best pipeline in `work`. If that holds a checkpoint, go on from it."""
    config = nlp.config.interpolate()
    seed = config["training"]["seed"] or 0
    fix_random_seed(seed)
    settings = registry.resolve(config["training"], schema=ConfigSchemaTraining)
    corpus, dev = resolve_dot_names(config, [settings["train_corpus"], settings["dev_corpus"]])
    optimizer, frozen = settings["optimizer"], settings["frozen_components"]
    n_done, old_scores = _restore(nlp, optimizer, work / STATE) if (work / STATE).exists() else (0, [])
    score = loop.create_evaluation_callback(nlp, dev, settings["score_weights"])

    def batches() -> Iterator[tuple[int, list[Any]]]:
        """The steps that are done pass by as empty batches, with their old scores."""
        every = loop.create_train_batches(nlp, corpus, settings["batcher"], settings["max_epochs"])
        for step, (epoch, batch) in enumerate(every):
            np.random.seed((seed + step) % 2**32)
            yield epoch, batch if step >= n_done else []

    steps = loop.train_while_improving(
        nlp,
        optimizer,
        batches(),
        lambda: (old_scores.pop(0), {}) if old_scores else score(),
        exclude=frozen,
        **{name: settings[name] for name in _LOOP_SETTINGS},
    )
    with nlp.select_pipes(disable=frozen):
        log, finish_log = settings["logger"](nlp, sys.stderr, sys.stderr)
    try:
        for _, info, is_best in steps:
            if info["step"] < n_done:
                continue
            if is_best:
                with nlp.select_pipes(disable=frozen):
                    loop.update_meta(settings, nlp, info)
                with nlp.use_params(optimizer.averages):
                    _replace(
                        loop.create_before_to_disk_callback(settings["before_to_disk"])(nlp), work / BEST
                    )
            if is_best is not None and has_network(nlp):
                _save(nlp, optimizer, info, work / STATE)
            log(None if is_best is None else info)
    finally:
        finish_log()


_LOOP_SETTINGS = (
    "dropout",
    "accumulate_gradient",
    "patience",
    "max_steps",
    "eval_frequency",
    "annotating_components",
    "before_update",
)


def has_network(nlp: Language) -> bool:
    return next(_parameters(nlp), None) is not None


def _replace(nlp: Language, folder: Path) -> None:
    fresh = folder.with_name("unfinished")
    nlp.to_disk(fresh)
    shutil.rmtree(folder, ignore_errors=True)
    fresh.rename(folder)


def _parameters(nlp: Language) -> Iterator[tuple[str, Model[Any, Any], str]]:
    """Each with a label that, unlike a model's id, is the same in every run."""
    for component_name, component in nlp.pipeline:
        if isinstance(model := getattr(component, "model", None), Model):
            for index, node in enumerate(model.walk()):
                for name in filter(node.has_param, node.param_names):
                    yield f"{component_name}.{index}.{name}", node, name


def _save(nlp: Language, optimizer: Optimizer, info: dict[str, Any], path: Path) -> None:
    arrays: dict[str, Any] = {
        "n_done": info["step"] + 1,
        "scores": [score for score, _ in info["checkpoints"]],
    }
    for label, node, name in _parameters(nlp):
        arrays[label] = node.get_param(name)
        for memory in _MEMORIES:
            if (node.id, name) in (getattr(optimizer, memory) or ()):
                arrays[f"{label}.{memory}"] = getattr(optimizer, memory)[node.id, name]
    np.savez(unfinished := path.with_name("unfinished.npz"), **arrays)
    unfinished.replace(path)


def _restore(nlp: Language, optimizer: Optimizer, path: Path) -> tuple[int, list[float]]:
    """Returns the number of steps that are done, and their scores."""
    try:
        with np.load(path) as arrays:
            for label, node, name in _parameters(nlp):
                if arrays[label].shape != node.get_param(name).shape:
                    raise ValueError("the treebank has changed")
                node.set_param(name, arrays[label])
                for memory in _MEMORIES:
                    if f"{label}.{memory}" in arrays:
                        saved = arrays[f"{label}.{memory}"]
                        getattr(optimizer, memory)[node.id, name] = saved if saved.ndim else int(saved)
            return int(arrays["n_done"]), arrays["scores"].tolist()
    except (ValueError, KeyError, OSError, EOFError, zipfile.BadZipFile) as error:
        raise SrparseError(f"Training cannot resume from {path}: {error}") from None
