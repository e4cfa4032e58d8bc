"""`sr_tagger`: it offers the parsers its k best tags and, if it is a network, its words' vectors."""

import hashlib
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any
from weakref import WeakValueDictionary

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc, Token
from spacy.training import Example
from thinc.api import Model, Optimizer

from ..doc.batch import DocBatch
from ..errors import SrparseError
from ..parsers.tagger.backbone import Backbone
from ..parsers.tagger.model import SCHEMA, TaggerModel
from ..parsers.tagger.trainer import TaggerSettings, TaggerTrainer
from ..parsers.tagger.universal_pos import guess_pos
from ..scorers.batch import Words
from ..scorers.clusters import load_clusters
from ..scorers.neural.parameters import averaged, joint_model
from ..scorers.neural.transformer import TransformerEncoder, TransformerSettings
from ..scorers.templates import Templates
from ..training.corpus import read_tagged_docs
from ..training.head_training import learn_tags
from ..training.parser_training import open_class_first
from ..training.settings import make_settings
from . import taggings
from .base import Component
from .parts_of_speech import revise_tag, write_tags
from .taggings import TaggerWeights, Tagging

_SAMPLE_SIZE = 100  # Sentences that set the scale of a new transformer's vectors.
# By a hash of the saved bytes. The copies in a tagger and in its parsers thus load as one, which never learns.
_LOADED: WeakValueDictionary[bytes, Backbone] = WeakValueDictionary()


@Language.factory(
    "sr_tagger",
    assigns=["token.tag", "token.pos"],
    default_config={"pretrained": "en", "overwrite": False, "tag_attr": None},
    default_score_weights={"tag_acc": 0.0},
)
def make_tagger(
    nlp: Language, name: str, pretrained: str | None, overwrite: bool, tag_attr: str | None
) -> "Tagger":
    return Tagger(nlp, name, pretrained, overwrite, tag_attr)


class Tagger(Component[TaggerWeights]):
    """A maximum-entropy tagger learns in `initialize`, so that the parsers behind it can be jackknifed."""

    factory = "sr_tagger"
    nlp: Language | None = None  # One from an old pickle does not know its pipeline.

    def __init__(
        self,
        nlp: Language,
        name: str,
        pretrained: str | None,
        overwrite: bool = False,
        tag_attr: str | None = None,
    ) -> None:
        super().__init__(nlp, name, pretrained, tag_attr)
        self.nlp = nlp
        self.overwrite = overwrite
        self.trainer: TaggerTrainer | None = None
        self._origin: Backbone | None = None  # The loaded backbone, of which a copy now learns.

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.require_weights().tags) if self.has_weights else ()

    @property
    def model(self) -> Model[Any, Any] | None:
        return joint_model(self._weights.parameters) if isinstance(self._weights, Backbone) else None

    def require_weights(self) -> TaggerWeights:
        if self.trainer is not None:
            self.trainer.export_weights()
        return super().require_weights()

    def count_threads(self) -> int:
        """It has no such setting, and takes that of the parsers that wait for it."""
        return max([1, *(each.count_threads() for each in self._later_parsers())])

    def prepare(self, docs: list[Doc]) -> Callable[[], tuple[DocBatch, Tagging]]:
        weights, batch, n_threads = self.require_weights(), DocBatch(docs), self.count_threads()
        return lambda: (batch, taggings.tag(weights, batch.words, n_threads))

    def set_annotations(self, docs: list[Doc], predictions: tuple[DocBatch, Tagging]) -> None:
        (batch, tagging), weights = predictions, self.require_weights()
        write_tags(batch, tagging.lattice, weights.pos, self._is_penn_english, self.overwrite)
        if tagging.vectors is None or self._later_parsers():
            taggings.keep(weights, batch, tagging)

    def revise(self, token: Token, old: str, new: str) -> None:
        """Give a token the tag that a parser chose in place of this tagger's best."""
        revise_tag(token, old, new, self.require_weights().pos, self._is_penn_english)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        templates: str = "tagger",
        clusters: str | None = None,
        extra_data: str | None = None,
        transformer: dict[str, Any] | None = None,
        keep_encoder: bool = False,
        training: dict[str, Any] | None = None,
    ) -> None:
        """Start from the examples, and from the treebank at `extra_data`, which no parser sees."""
        settings = make_settings(TaggerSettings, training or {}, self.name)
        docs = [example.reference for example in get_examples()]
        if extra_data is not None:
            if transformer is not None:
                raise SrparseError(f"{self.name}: extra_data is for the tagger that has no transformer.")
            docs.extend(read_tagged_docs(extra_data, self.vocab))
        kept = self.require_weights() if keep_encoder else None
        tag_attr = "TAG" if any(doc.has_annotation("TAG") for doc in docs) else "POS"
        words, tags, pos = _tagged_sentences(docs, self._chosen_tag_attr or tag_attr)
        if not tags:
            if self.has_weights:
                return
            raise SrparseError(f"{self.name} cannot be initialised: no example has a tag on every word.")
        self.nlp, self._saved_tag_attr = nlp or self.nlp, tag_attr
        tag_set = open_class_first(tags, words.ids.tolist())
        seen_pos = Counter(zip(tags, pos, strict=True)).most_common()
        pos_of = guess_pos(sorted(tag_set)) | {tag: each for (tag, each), _ in reversed(seen_pos) if each}
        if isinstance(kept, Backbone):
            self._start_learning(Backbone(kept.copy().encoder, tag_set, pos_of))
        elif transformer is not None:
            chosen = make_settings(TransformerSettings, transformer, f"{self.name}'s transformer")
            step = max(1, words.n_sentences // _SAMPLE_SIZE)
            sample = Words.join([words.ids[span] for span in words.slices()[::step]], words.strings)
            self._start_learning(Backbone(TransformerEncoder.create(chosen, sample), tag_set, pos_of))
        else:
            model = TaggerModel(sorted(tag_set), Templates.load(templates, SCHEMA), load_clusters(clusters))
            model.pos = pos_of
            self._start_learning(model)
            self.trainer = TaggerTrainer(model, settings)
            self.trainer.fit(words, tags)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0,
        sgd: Any = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """A maximum-entropy tagger learns only from the sentences that `initialize` did not see."""
        losses, docs = {} if losses is None else losses, [example.reference for example in examples]
        weights, (words, tags, _) = self.require_weights(), _tagged_sentences(docs, self.tag_attr)
        if unknown := sorted(set(tags).difference(weights.tags)):
            warnings.warn(f"{self.name} cannot learn tags that are new to it: {unknown}", stacklevel=2)
        loss = 0.0
        if isinstance(weights, TaggerModel):
            if self.trainer is None:
                self._start_learning(weights)
                self.trainer = TaggerTrainer(weights, TaggerSettings())
            loss = self.trainer.update(words, tags)
            weights.revision += bool(loss)
        elif tags:
            is_first, backbone = not self._is_learning, self.learning_backbone()
            # A parser's update teaches the tags too, in the same pass of the encoder.
            if not any(each.teaches_tags(self, docs, is_first) for each in self._later_parsers()):
                loss = learn_tags(backbone, words, tags, drop)
                if sgd not in (None, False):
                    self.finish_update(sgd)
        losses[self.name] = losses.get(self.name, 0.0) + loss
        return losses

    def finish_update(self, sgd: Optimizer) -> None:
        for each in self._weights.parameters if isinstance(self._weights, Backbone) else ():
            each.step(sgd)

    def use_params(self, params: dict[Any, Any]) -> Iterator[None]:
        """spaCy steps through this by hand, around scoring and saving the optimiser's averages."""
        weights = self._weights
        with averaged(
            weights.parameters if self._is_learning and isinstance(weights, Backbone) else [], params
        ):
            yield

    def learning_backbone(self, upstream: "Tagger | None" = None) -> Backbone:
        """One that may be changed: the copy that `upstream` has made of this tagger's, or else a copy of its own."""
        loaded = self.require_weights()
        assert isinstance(loaded, Backbone)
        if not self._is_learning:
            has_copy = upstream is not None and upstream._origin is loaded
            self._start_learning(upstream.learning_backbone() if upstream and has_copy else loaded.copy())
            self._origin = loaded
        assert isinstance(self._weights, Backbone)
        return self._weights

    def shares_weights(self, other: "Tagger") -> bool:
        """Whether the other has this one's weights, or will once it learns."""
        return any(other.require_weights() is each for each in (self._weights, self._origin))

    def twin(self, name: str) -> "Tagger":
        """A tagger with the very same weights, for a parser to carry."""
        twin = Tagger.__new__(Tagger)
        twin.name = name
        self.require_weights()
        vars(twin).update(vars(self), nlp=None)
        return twin

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        attribute = self.tag_attr.lower()
        return {"tag_acc": Scorer.score_token_attr(examples, attribute)[f"{attribute}_acc"]}

    @property
    def _is_penn_english(self) -> bool:
        return self._language == "en" and self.tag_attr == "TAG"

    def _later_parsers(self) -> list[Any]:
        return [] if self.nlp is None else taggings.later_parsers(self.nlp, self)

    def _transient(self) -> dict[str, Any]:
        return {"trainer": None, "_origin": None}

    def _load(self, content: bytes, source: str) -> None:
        digest = hashlib.sha256(content).digest()
        if (loaded := _LOADED.get(digest)) is not None:
            return self._take(loaded, loaded.tag_attr, content)
        super()._load(content, source)
        if isinstance(self._weights, Backbone):
            self._weights.tag_attr = self._saved_tag_attr
            _LOADED[digest] = self._weights
        return None

    def _to_dict(self, weights: TaggerWeights) -> dict[str, Any]:
        return {"weights": weights.to_dict()}

    def _from_dict(self, data: dict[str, Any]) -> TaggerWeights:
        return (Backbone if "encoder" in data["weights"] else TaggerModel).from_dict(data["weights"])


def _tagged_sentences(docs: Sequence[Doc], tag_attr: str) -> tuple[Words, list[str], list[str]]:
    """The words of the sentences that are tagged throughout, their tags, and their parts of speech."""
    batch = DocBatch(docs)
    tags, pos = batch.strings(tag_attr), batch.strings("POS")
    spans = [span for span in batch.words.slices() if all(tags[span])]
    words = Words.join([batch.words.ids[span] for span in spans], batch.words.strings)
    return (
        words,
        [tag for span in spans for tag in tags[span]],
        [each for span in spans for each in pos[span]],
    )
