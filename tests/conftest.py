import os

import pytest
from pipeline_helpers import SMALL_ENCODER, train
from spacy.lang.en import EnglishDefaults
from spacy.vocab import create_vocab

import spacy_srparse
from spacy_srparse import cli


@pytest.fixture(scope="session")
def english():
    """The bundled pipeline. It is shared: change its settings only through `monkeypatch`."""
    return spacy_srparse.load("en")


@pytest.fixture(scope="session")
def toy():
    """A pipeline trained on the toy treebank. It is shared too, and splits words at spaces."""
    return train()[0]


@pytest.fixture(scope="session")
def lacking():
    """Skips a test for want of something that CI must have. There, it fails the test."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def hub(lacking):
    """The name of a small encoder, once it is known that Hugging Face's models can be had."""
    try:
        import torch  # noqa: F401
        import transformers
    except ImportError as error:
        lacking(f"Models from the hub need the extra `transformers`: {error}")
    try:
        transformers.utils.cached_file(SMALL_ENCODER, "model.safetensors")
    except OSError as error:
        lacking(f"The Hugging Face hub is out of reach: {error}")
    return SMALL_ENCODER


@pytest.fixture
def srparse(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder, checks its exit status, and gives its output and its messages."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        capsys.readouterr()
        found = cli.main(list(map(str, arguments)))
        printed = capsys.readouterr()
        assert found == status, printed.err
        return printed

    return run


@pytest.fixture
def vocab():
    """A new English one, which no parser has changed."""
    return create_vocab("en", EnglishDefaults)
