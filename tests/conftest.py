import pytest
from pipeline_helpers import train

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
