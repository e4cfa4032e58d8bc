"""What the tagger and all the parsers share as spaCy components: weights that load late, and saving."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ..errors import ModelError, SrparseError
from ..models import bundled_path
from ..scorers.model_file import pack_model, unpack_model
from .streaming import predicted_batches

Model = TypeVar("Model")
C = TypeVar("C", bound="Component")

TAG_ATTRIBUTES = ("TAG", "POS")
_FILE_NAME = "model.bin"


class Component(Generic[Model], Pipe):  # Up to spaCy 3.8.6, Pipe would hide Generic's __init_subclass__.
    """Uses the weights that `pretrained` names until it is initialised or loaded."""

    factory: ClassVar[str]
    _is_learning = False

    def __init__(self, nlp: Language, name: str, pretrained: str | None, tag_attr: str | None) -> None:
        if pretrained is not None:
            bundled_path(pretrained, self.factory)
        if tag_attr not in (None, *TAG_ATTRIBUTES):
            raise SrparseError(f"{name}: tag_attr must be TAG, POS or null, not {tag_attr!r}.")
        self.vocab = nlp.vocab
        self.name = name
        self.pretrained = pretrained
        self._language = nlp.lang
        self._chosen_tag_attr = tag_attr
        self._saved_tag_attr = "TAG"
        self._weights: Model | None = None
        self._packed: bytes | None = None  # The weights as saved, while they are unchanged.

    @property
    def model(self) -> Any:
        """spaCy looks for a thinc model here, to link its listeners and run its optimiser."""
        return None

    @property
    def is_trainable(self) -> bool:
        return True

    @property
    def hide_labels(self) -> bool:
        """`spacy.load` asks for labels before it reads the weights, which would load the bundled ones."""
        return self._weights is None and self._packed is None

    @property
    def tag_attr(self) -> str:
        return self._chosen_tag_attr or self._saved_tag_attr

    @property
    def has_weights(self) -> bool:
        has_bundled = self.pretrained is not None and self._language == "en"
        return self._weights is not None or self._packed is not None or has_bundled

    def predict(self, docs: list[Doc]) -> Any:
        return self.prepare(docs)()

    def prepare(self, docs: list[Doc]) -> Callable[[], Any]:
        """Read the Docs now, and return the rest of `predict`, which any thread may run."""
        raise NotImplementedError

    def count_threads(self) -> int:
        raise NotImplementedError

    def set_annotations(self, docs: list[Doc], predictions: Any) -> None:
        raise NotImplementedError

    def __call__(self, doc: Doc) -> Doc:
        self.set_annotations([doc], self.predict([doc]))
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs, predictions in predicted_batches(
            stream, batch_size, self.prepare, self.count_threads() > 1
        ):
            try:
                self.set_annotations(docs, predictions())
            except Exception:
                # Again one by one, so that a handler that skips errors loses only the Docs at fault.
                for doc in docs:
                    try:
                        self(doc)
                    except Exception as error:
                        self.get_error_handler()(self.name, self, [doc], error)
                    else:
                        yield doc
            else:
                yield from docs

    def require_weights(self) -> Model:
        if self._weights is None:
            if self._packed is not None:
                self._load(self._packed, f"The data of {self.name}")
            elif self.pretrained is None:
                raise ModelError(f"{self.name} has no weights. Train it, or load it from disk.")
            elif self._language != "en":
                raise ModelError(
                    f"The bundled weights of {self.name} are for English, and this pipeline's language is "
                    f"{self._language!r}. Train the component on a treebank of that language."
                )
            else:
                self._load_bundled(self.pretrained)
        assert self._weights is not None
        return self._weights

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        if not self.has_weights:
            return pack_model(self.factory, {"weights": None})
        weights = self.require_weights()
        if self._packed is not None and not self._may_change():
            return self._packed
        packed = pack_model(self.factory, {"tag_attr": self.tag_attr, **self._to_dict(weights)})
        self._packed = None if self._may_change() else packed
        return packed

    def from_bytes(self: C, data: bytes, *, exclude: Iterable[str] = ()) -> C:
        self._load(bytes(data), f"The data given to {self.name}")
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        data = self.to_bytes()
        Path(path).mkdir(parents=True, exist_ok=True)
        (Path(path) / _FILE_NAME).write_bytes(data)

    def from_disk(self: C, path: str | Path, *, exclude: Iterable[str] = ()) -> C:
        self._load_file(Path(path) / _FILE_NAME)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        is_loaded = self._weights is not None
        state = {**vars(self), "_packed": self.to_bytes() if is_loaded else self._packed, "_weights": None}
        transient = self._transient()
        return (
            _blank,
            (type(self), self.name),
            {key: value for key, value in state.items() if key not in transient},
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, **self._transient(), _is_learning=False)

    def _may_change(self) -> bool:
        """Whether the weights can change at any time, so that their bytes cannot be kept."""
        return self._is_learning

    def _start_learning(self, weights: Model) -> None:
        """With these weights, new or its own."""
        vars(self).update(self._transient())
        self._weights, self._packed, self._is_learning = weights, None, True

    def _transient(self) -> dict[str, Any]:
        """Fresh values for the attributes that belong to one set of weights in one process."""
        raise NotImplementedError

    def _to_dict(self, weights: Model) -> dict[str, Any]:
        raise NotImplementedError

    def _from_dict(self, data: dict[str, Any]) -> Model:
        raise NotImplementedError

    def _load_bundled(self, name: str) -> None:
        self._load_file(bundled_path(name, self.factory))

    def _load_file(self, path: Path) -> None:
        try:
            data = path.read_bytes()
        except OSError as error:
            raise ModelError(
                f"The weights of {self.name} cannot be read from {path}: {error.strerror}."
            ) from None
        self._load(data, str(path))

    def _load(self, content: bytes, source: str) -> None:
        def build(data: dict[str, Any]) -> tuple[Model | None, str]:
            if data["weights"] is None:
                return None, "TAG"
            return self._from_dict(data), TAG_ATTRIBUTES[TAG_ATTRIBUTES.index(data["tag_attr"])]

        self._take(*unpack_model(content, self.factory, source, build), content)

    def _take(self, weights: Model | None, tag_attr: str, content: bytes | None) -> None:
        vars(self).update(self._transient())
        self._weights, self._saved_tag_attr, self._is_learning = weights, tag_attr, False
        self._packed = None if weights is None else content


def _blank(kind: type[C], name: str) -> C:
    component = kind.__new__(kind)
    component.name = name  # A C field of Pipe, so not among `vars`.
    return component
