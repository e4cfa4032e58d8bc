"""A listener reads `doc.tensor`, and without one would silently be fed zeros."""

from typing import Any

from spacy.language import Language
from spacy.pipeline.tok2vec import Tok2VecListener
from spacy.tokens import Doc


def is_listener(model: Any) -> bool:
    return any(isinstance(node, Tok2VecListener) for node in model.walk())


def with_tensors(nlp: Language, listener: str, docs: list[Doc]) -> list[Doc]:
    """The Docs, with an encoded copy for each that the component's tok2vec has not seen."""
    encoder: Any
    for name, encoder in nlp.components:
        if listener in getattr(encoder, "listening_components", ()) and hasattr(encoder, "model"):
            width = encoder.model.maybe_get_dim("nO")
            is_lacking = [doc.tensor.shape != (len(doc), width) for doc in docs]
            if any(is_lacking) and width is not None and "doc.tensor" in nlp.get_pipe_meta(name).assigns:
                docs = [doc.copy() if lacks else doc for doc, lacks in zip(docs, is_lacking, strict=True)]
                copies = [doc for doc, lacks in zip(docs, is_lacking, strict=True) if lacks]
                encoder.set_annotations(copies, encoder.predict(copies))
    return docs
