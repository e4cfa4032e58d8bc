"""The encoder of `en_trf`: a pretrained transformer from the hub, of which only our adapters are saved."""

import os
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING, Any

import numpy as np

from ...errors import ModelError, SrparseError
from ..batch import Words
from .hub import FOLDER_VARIABLE, load_hub_encoder
from .layers import Floats, new_generator
from .parameters import Parameters, pack_floats, unpack_floats
from .pieces import PieceCutter, Pieces, Window, group_windows

if TYPE_CHECKING:
    from .adapters import AdaptedTransformer

_PACE = 0.35  # The adapters learn more slowly than the heads, under one optimiser.
_SPREAD = (
    0.25  # Of each unit of a word's vector. A few of a transformer's own are a hundred times the others.
)
_MAX_PIECES = 1024  # In one call of the model.
_MAX_PADDING = (
    24  # In one call in training. Parsing pads nothing, so no sentence can change another's rounding.
)


@dataclass(frozen=True)
class TransformerSettings:
    name: str = "FacebookAI/roberta-base"
    layers: int = 0  # How many of the lowest are used. 0 is all.
    adapted_layers: int = 8  # How many of the highest of those learn.
    rank: int = 24

    def __post_init__(self) -> None:
        if not (self.name and self.layers >= 0 and self.adapted_layers > 0 and 0 < self.rank <= 1024):
            raise SrparseError(
                "A transformer needs a name, 0 or more layers, 1 or more adapted_layers, and a rank of 1 to 1,024."
            )

    @property
    def scale(self) -> float:
        return 8 * float(self.rank) ** -0.5


class TransformerEncoder:
    """A word's vector is the mean of its pieces', standardised."""

    def __init__(
        self, settings: TransformerSettings, checksum: int, parameters: Parameters, standard: Floats
    ) -> None:
        """`standard` is two rows: what is taken from each unit, and what it is then multiplied by."""
        self.settings, self.parameters = settings, parameters
        self._checksum, self._standard = checksum, standard
        self._base: tuple[AdaptedTransformer, PieceCutter] | None = None
        self._lock = Lock()

    @classmethod
    def create(cls, settings: TransformerSettings, sample: Words) -> "TransformerEncoder":
        """With adapters that as yet change nothing. The sample sets the scale of the vectors."""
        if Path(settings.name).is_dir():
            settings = replace(settings, name=str(Path(settings.name).resolve()))
        base, random, values = _load(settings, settings.name), new_generator(), {}
        for index, (n_outputs, n_inputs) in enumerate(base[0].matrix_shapes()):
            down = random.uniform(-1, 1, (settings.rank, n_inputs)) * n_inputs**-0.5
            values[f"{index}.down"] = down.astype(np.float32)
            values[f"{index}.up"] = np.zeros((n_outputs, settings.rank), np.float32)
        unchanged = np.repeat(np.array([[0], [1]], np.float32), base[0].width, axis=1)
        encoder = cls(settings, base[0].checksum, Parameters(values, _PACE), unchanged)
        encoder._base = base
        vectors = encoder.predict(sample)
        spread = np.maximum(vectors.std(axis=0), 0.25 * vectors.std() + 1e-6)
        encoder._standard = np.stack([vectors.mean(axis=0), _SPREAD / spread]).astype(np.float32)
        return encoder

    @property
    def width(self) -> int:
        return self._standard.shape[1]

    def require_base(self) -> "tuple[AdaptedTransformer, PieceCutter]":
        """Load the pretrained model, from the user's folder or by its name, unless that has been done."""
        with self._lock:
            if self._base is None:
                folder = os.environ.get(FOLDER_VARIABLE)
                if folder and not Path(folder).is_dir():
                    raise ModelError(f"{FOLDER_VARIABLE} is set to {folder}, which is no folder.")
                base = _load(self.settings, folder or self.settings.name)
                shapes = [shape for n_out, n_in in base[0].matrix_shapes() for shape in (n_in, n_out)]
                own = [each.size // self.settings.rank for each in self._adapters()]
                if (base[0].checksum, base[0].width, shapes) != (self._checksum, self.width, own):
                    raise ModelError(
                        f"The weights in {folder or self.settings.name} are not those of {self.settings.name} that "
                        f"this model was trained on, so its adapters do not fit. Set {FOLDER_VARIABLE} to a folder "
                        "with the original, or unset it to use the hub's."
                    )
                self._base = base
            return self._base

    def predict(self, words: Words, n_threads: int = 1) -> Floats:
        """The threads are torch's to set."""
        model, cut = self.require_base()
        with self._lock:
            self.parameters.derived("merged", lambda: model.merge(self._adapters(), self.settings.scale))
            pieces = cut(words)
        groups = group_windows(pieces.windows, _MAX_PIECES, 0)
        return self._word_vectors(pieces, groups, map(model.predict, groups))

    def begin_update(self, words: Words, dropout_rate: float) -> tuple[Floats, Callable[[Floats], None]]:
        """There is no dropout inside the transformer: so few weights learn that it only costs time."""
        model, cut = self.require_base()
        pieces = cut(words)
        groups = group_windows(pieces.windows, _MAX_PIECES, _MAX_PADDING)
        outputs, backprop_groups = model.begin_update(groups, self._adapters(), self.settings.scale)

        def backprop(d_vectors: Floats) -> None:
            d_pieces = np.repeat(
                d_vectors * self._standard[1] / pieces.counts[:, None], pieces.counts, axis=0
            )
            d_outputs = [np.zeros_like(each) for each in outputs]
            for group, d_output in zip(groups, d_outputs, strict=True):
                for window, d_window in zip(group, d_output, strict=True):
                    d_window[window.kept] = d_pieces[window.places]
            gradients = backprop_groups(d_outputs)
            length = max(1.0, sum(float(np.vdot(each, each)) for each in gradients) ** 0.5)
            for name, gradient in zip(self._names(), gradients, strict=True):
                self.parameters.inc_grad(name, gradient / length)  # So that one odd batch cannot wreck them.

        return self._word_vectors(pieces, groups, outputs), backprop

    def to_dict(self) -> dict[str, Any]:
        return {
            "transformer": asdict(self.settings),
            "checksum": self._checksum,
            "width": self.width,
            "standard": pack_floats(self._standard),
            "shapes": {name: list(self.parameters.get_param(name).shape) for name in self._names()},
            "parameters": self.parameters.to_dict(),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "TransformerEncoder":
        shapes = {name: tuple(shape) for name, shape in data["shapes"].items()}
        parameters = Parameters.from_dict(data["parameters"], shapes, _PACE)
        standard = unpack_floats(data["standard"], (2, data["width"]))
        encoder = cls(TransformerSettings(**data["transformer"]), int(data["checksum"]), parameters, standard)
        downs, ups = encoder._adapters()[::2], encoder._adapters()[1::2]
        if {*(each.shape[:-1] for each in downs), *(each.shape[1:] for each in ups)} != {
            (encoder.settings.rank,)
        }:
            raise ValueError("the adapters have impossible shapes")
        return encoder

    def _names(self) -> list[str]:
        n_matrices = len(self.parameters.model.param_names) // 2
        return [f"{index}.{part}" for index in range(n_matrices) for part in ("down", "up")]

    def _adapters(self) -> list[Floats]:
        return list(map(self.parameters.get_param, self._names()))

    def _word_vectors(self, pieces: Pieces, groups: Sequence[Sequence[Window]], outputs: Any) -> Floats:
        vectors = np.empty((pieces.counts.sum(), self.width), np.float32)
        for group, output in zip(groups, outputs, strict=True):
            for window, own in zip(group, output, strict=True):
                vectors[window.places] = own[window.kept]
        starts = np.cumsum(pieces.counts) - pieces.counts
        means = vectors[starts]
        for offset in range(1, pieces.counts.max(initial=0)):
            longer = np.flatnonzero(pieces.counts > offset)
            means[longer] += vectors[starts[longer] + offset]
        means /= pieces.counts[:, None].astype(np.float32)
        means -= self._standard[0]
        means *= self._standard[1]
        return means


def _load(settings: TransformerSettings, source: str) -> "tuple[AdaptedTransformer, PieceCutter]":
    base = load_hub_encoder(source, settings.layers)
    from .adapters import AdaptedTransformer

    return AdaptedTransformer(base, settings.adapted_layers), PieceCutter(base.tokenizer, base.limit)
