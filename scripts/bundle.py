"""Copy the weights of a trained pipeline's components into the package, as a bundled model."""

import argparse
from pathlib import Path

import numpy as np
import spacy

from spacy_srparse.components.base import Component
from spacy_srparse.models import bundled_path


def _halved(weights: np.ndarray) -> np.ndarray:
    """A network's weights are saved in half the bytes if they fit."""
    return weights.astype(np.float16).astype(np.float32)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pipeline", type=Path)
    parser.add_argument("name", help="the bundled model, such as en")
    parser.add_argument("components", nargs="+")
    parser.add_argument(
        "--cutoff", type=float, help="for a perceptron that was trained without one; choose it on dev"
    )
    arguments = parser.parse_args()
    nlp = spacy.load(arguments.pipeline)
    for name in arguments.components:
        component = nlp.get_pipe(name)
        if not isinstance(component, Component):
            parser.error(f"{name} has no weights of this package")
        if arguments.cutoff is not None:
            component.require_weights().cutoff = arguments.cutoff
            component._packed = None
        if (network := component.model) is not None:
            halves = {(network.id, each): _halved(network.get_param(each)) for each in network.param_names}
        with nlp.use_params(halves if network else None):
            content = component.to_bytes()
        path = bundled_path(arguments.name, component.factory)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        print(f"{path}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
