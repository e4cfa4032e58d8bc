"""spaCy's training loop, with checkpoints from which a network's training goes on as if never stopped.

`spacy train` saves the weights alone, and would start the optimiser and its schedule again.
"""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.schemas import ConfigSchemaTraining
from spacy.training import loop
from spacy.util import fix_random_seed, registry, resolve_dot_names
from thinc.api import Model

from .checkpoints import restore_checkpoint, save_checkpoint

BEST = loop.DIR_MODEL_BEST
STATE = "state.npz"


def train(nlp: Language, work: Path) -> None:
    """Leave the best pipeline in `work`. If that holds a checkpoint, go on from it."""
    config = nlp.config.interpolate()
    seed = config["training"]["seed"] or 0
    fix_random_seed(seed)
    settings = registry.resolve(config["training"], schema=ConfigSchemaTraining)
    corpus, dev = resolve_dot_names(config, [settings["train_corpus"], settings["dev_corpus"]])
    optimizer, frozen = settings["optimizer"], settings["frozen_components"]
    n_done, old_scores = restore_checkpoint(_models(nlp), optimizer, work / STATE)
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
            if is_best is not None and _models(nlp):
                scores = [score for score, _ in info["checkpoints"]]
                save_checkpoint(_models(nlp), optimizer, info["step"] + 1, scores, work / STATE)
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


def _replace(nlp: Language, folder: Path) -> None:
    fresh = folder.with_name("unfinished")
    nlp.to_disk(fresh)
    shutil.rmtree(folder, ignore_errors=True)
    fresh.rename(folder)


def _models(nlp: Language) -> dict[str, Model[Any, Any]]:
    found = {name: getattr(component, "model", None) for name, component in nlp.pipeline}
    return {name: model for name, model in found.items() if isinstance(model, Model)}
