"""The weights of some networks and their optimiser's memory, from which training goes on as if never stopped."""

import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from thinc.api import Model, Optimizer, get_current_ops

from ..errors import SrparseError

Models = Mapping[str, Model[Any, Any]]

_MEMORIES = ("mom1", "mom2", "averages", "nr_update")  # What an optimiser keeps of each parameter.


def save_checkpoint(
    models: Models, optimizer: Optimizer, n_done: int, scores: Sequence[float], path: Path
) -> None:
    arrays: dict[str, Any] = {"n_done": n_done, "scores": scores}
    for label, node, name in _parameters(models):
        arrays[label] = node.ops.to_numpy(node.get_param(name))
        for memory in _MEMORIES:
            if (node.id, name) in (getattr(optimizer, memory) or ()):
                kept = getattr(optimizer, memory)[node.id, name]
                arrays[f"{label}.{memory}"] = (
                    kept if isinstance(kept, int) else get_current_ops().to_numpy(kept)
                )
    np.savez(unfinished := path.with_name("unfinished.npz"), **arrays)
    unfinished.replace(path)


def restore_checkpoint(models: Models, optimizer: Optimizer, path: Path) -> tuple[int, list[float]]:
    """Returns the number of steps that are done, and their scores: none, if there is no such file."""
    if not path.exists():
        return 0, []
    try:
        with np.load(path) as arrays:
            for label, node, name in _parameters(models):
                if arrays[label].shape != node.get_param(name).shape:
                    raise ValueError("the treebank has changed")
                weights: Any = node.get_param(name)
                weights[...] = node.ops.asarray(arrays[label])
                for memory in _MEMORIES:
                    if f"{label}.{memory}" in arrays:
                        saved = arrays[f"{label}.{memory}"]
                        getattr(optimizer, memory)[node.id, name] = (
                            node.ops.asarray(saved) if saved.ndim else int(saved)
                        )
            return int(arrays["n_done"]), arrays["scores"].tolist()
    except (ValueError, KeyError, OSError, EOFError, zipfile.BadZipFile) as error:
        raise SrparseError(f"Training cannot resume from {path}: {error}") from None


def _parameters(models: Models) -> Iterator[tuple[str, Model[Any, Any], str]]:
    """Each once, with a label that, unlike a model's id, is the same in every run."""
    seen = set()
    for owner, model in models.items():
        for index, node in enumerate(model.walk()):
            for name in filter(node.has_param, () if node.id in seen else node.param_names):
                yield f"{owner}.{index}.{name}", node, name
            seen.add(node.id)
