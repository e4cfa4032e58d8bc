"""The bundled pipelines."""

from collections.abc import Mapping
from typing import Any

import spacy
from spacy.language import Language

from .components.base import Component
from .models import bundled_path
from .parsers.tagger.backbone import Backbone
from .scorers.neural.transformer import TransformerEncoder


def load(name: str = "en", *, config: Mapping[str, Any] | None = None) -> Language:
    """A bundled pipeline: sentence splitter, tagger and constituency parser. `config` is the parser's."""
    return bundled_pipeline(name, "sr_constituency", config or {})


def bundled_pipeline(name: str, parser: str, config: Mapping[str, Any]) -> Language:
    bundled_path(name, parser)
    nlp = spacy.blank("en")
    nlp.meta.update(name="srparse", license="CC BY-SA 4.0")
    nlp.add_pipe("sr_sentencizer")
    nlp.add_pipe("sr_tagger", config={"pretrained": name})
    nlp.add_pipe(parser, config={"pretrained": name, "revise_tags": True, **config})
    # Now rather than at first use, so that forked workers share the weights.
    for _, component in nlp.pipeline:
        if isinstance(component, Component):
            weights = component.require_weights()
            if isinstance(weights, Backbone) and isinstance(weights.encoder, TransformerEncoder):
                weights.encoder.require_base()
    return nlp
