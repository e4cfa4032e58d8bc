"""Small pipelines and corpora for the component tests."""

from pathlib import Path

from spacy.lang.en import English
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.util import registry

ROOT = Path(__file__).parent.parent
TRAIN = ROOT / "tests" / "data" / "train.mrg"
DEV = ROOT / "tests" / "data" / "dev.mrg"

TEXT = "The owl saw a mouse. It flew away."
OWL = "(S (NP (DT The) (NN owl)) (VP (VBD saw) (NP (DT a) (NN mouse))) (. .))"
UNTRAINED = {"pretrained": None}
CNN = {
    "@architectures": "spacy.HashEmbedCNN.v2",
    "width": 24,
    "depth": 1,
    "embed_size": 200,
    "window_size": 1,
    "maxout_pieces": 2,
    "subword_features": False,
    "pretrained_vectors": None,
}
SMALL_ENCODER = "sentence-transformers/all-MiniLM-L6-v2"


def bare(language=English, **components):
    """A pipeline that splits at spaces, and so is quick to make. `components` maps factories to configs."""
    nlp = language(create_tokenizer=lambda nlp: Tokenizer(nlp.vocab))
    for factory, config in components.items():
        nlp.add_pipe(factory, config=config)
    return nlp


def sentence(nlp, words, **annotations):
    """A Doc of one sentence, from a list of words or from words between spaces."""
    words = words.split() if isinstance(words, str) else words
    return Doc(nlp.vocab, words, sent_starts=[i == 0 for i in range(len(words))], **annotations)


def read_examples(nlp, path=TRAIN, **settings):
    return list(registry.readers.get("spacy_srparse.Corpus.v1")(path, **settings)(nlp))


def train(epochs=8, path=TRAIN, config=None, **initialize):
    """A tagger and a constituency parser, and the parser's loss in each epoch."""
    nlp = bare(sr_sentencizer={}, sr_tagger=UNTRAINED, sr_constituency={**UNTRAINED, **(config or {})})
    examples = read_examples(nlp, path)
    settings = {"jackknife_folds": 3, **initialize}
    settings["training"] = {"min_updates": 1, "minibatch": 4, **settings.get("training", {})}
    nlp.get_pipe("sr_tagger").initialize(lambda: examples, nlp=nlp)
    nlp.get_pipe("sr_constituency").initialize(lambda: examples, nlp=nlp, **settings)
    return nlp, [nlp.update(examples, sgd=False)["sr_constituency"] for _ in range(epochs)]


def brackets(doc):
    return [tree.to_string() for tree in doc._.trees]


def tags(tree):
    return [leaf.label for leaf in tree.leaves()]
