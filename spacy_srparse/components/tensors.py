"""Listeners: layers that read the vectors which a tok2vec or transformer component left in the Doc.

They are spaCy's own, and those of spacy-transformers and spacy-curated-transformers. Where a Doc has no vectors, after
`doc_cleaner` or a DocBin for instance, each of them would silently give zeros. Neither package is imported here.
"""

from typing import Any

from spacy.language import Language
from spacy.pipeline.tok2vec import Tok2VecListener
from spacy.tokens import Doc
from thinc.api import Model

from ..errors import SrparseError


class Listener:
    """spaCy's own, which reads `doc.tensor`."""

    upstream = "tok2vec"
    attribute = "doc.tensor"
    trains_unfed = True  # Whether it can take part in an update that its encoder sits out.

    def __init__(self, layer: Any) -> None:
        self.layer = layer

    @property
    def is_fed(self) -> bool:
        """Whether the encoder has handed over a training batch, which a frozen one does not."""
        return self.layer._batch_id is not None

    def can_read(self, doc: Doc) -> bool:
        """Vectors of another shape are another encoder's, or date from before the tokens changed."""
        return not len(doc) or self._shape(doc) == (len(doc), self.layer.maybe_get_dim("nO"))

    def _shape(self, doc: Doc) -> tuple[int, ...] | None:
        return getattr(doc.tensor, "shape", None)


class _TransformerListener(Listener):
    upstream = "transformer"
    attribute = "doc._.trf_data"

    def _shape(self, doc: Doc) -> tuple[int, ...] | None:
        data = getattr(doc._, "trf_data", None)
        states = getattr(data, "model_output", {}).get("last_hidden_state")
        return None if data is None or states is None else (len(data.align.lengths), states.shape[-1])


class _CuratedListener(_TransformerListener):
    trains_unfed = False

    @property
    def is_fed(self) -> bool:
        return self.layer.attrs["_state"].batch_id is not None

    def _shape(self, doc: Doc) -> tuple[int, ...] | None:
        states = getattr(getattr(doc._, "trf_data", None), "last_hidden_layer_state", None)
        return None if states is None else (len(states.lengths), states.dataXd.shape[-1])


def listeners(model: Model[Any, Any]) -> list[Listener]:
    found = []
    for layer in model.walk():
        if isinstance(layer, Tok2VecListener):
            found.append(Listener(layer))
        elif layer.name == "transformer-listener":
            found.append(_TransformerListener(layer))
        elif "_TRANSFORMER_LISTENER" in layer.attrs:
            found.append(_CuratedListener(layer))
    return found


def with_tensors(
    nlp: Language, name: str, docs: list[Doc], model: Model[Any, Any] | None = None
) -> list[Doc]:
    """The Docs, with an encoded copy for each that lacks the vectors which a component listens to.

    `model` is the part of the component that will read them: by default, its whole model.
    """
    if model is None:
        component: Any = next(each for _, each in nlp.components if getattr(each, "name", None) == name)
        model = component.model
    for listener in listeners(model):
        docs = _readable(nlp, name, listener, docs)
    return docs


def _readable(nlp: Language, name: str, listener: Listener, docs: list[Doc]) -> list[Doc]:
    encoder, is_overwritten = _find_encoder(nlp, listener)
    lacking = [i for i, doc in enumerate(docs) if is_overwritten or not listener.can_read(doc)]
    if not lacking:
        return docs
    if encoder is None:
        raise SrparseError(f"{name} listens to a {listener.upstream} component, and none runs before it.")
    docs = list(docs)
    for i, copy in zip(lacking, encoder.pipe([docs[i].copy() for i in lacking]), strict=True):
        if not listener.can_read(copy):
            raise SrparseError(
                f"{name} needs a vector of width {listener.layer.maybe_get_dim('nO')} for each token, which "
                f"{encoder.name} does not give. Set the listener's width to that of {encoder.name}."
            )
        docs[i] = copy
    return docs


def _find_encoder(nlp: Language, listener: Listener) -> tuple[Any, bool]:
    """The listener's encoder, if any, and whether another replaces its vectors before a parser can read them."""
    encoder, has_rival, is_overwritten = None, False, False
    for name, component in nlp.components:
        meta = nlp.get_pipe_meta(name)
        if any(each is listener.layer for each in getattr(component, "listeners", ())):
            encoder, has_rival, is_overwritten = component, False, False
        elif listener.attribute in meta.assigns and name not in nlp.disabled:
            has_rival = encoder is not None
        elif meta.factory.startswith("sr_"):
            is_overwritten = has_rival
    return encoder, is_overwritten
