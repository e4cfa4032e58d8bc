"""spaCy's own checks accept the configs. Unlike `spacy train`, they fill in no default."""

import pytest
from pipeline_helpers import ROOT
from spacy.cli.debug_config import debug_config
from spacy.cli.debug_data import debug_data

DATA = ROOT / "tests/data"
CONFIGS = sorted(ROOT.glob("spacy_srparse/configs/*.cfg"))


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_spacy_debug_runs(config, capsys, request):
    if "transformer" in config.stem:
        request.getfixturevalue("hub")
    treebank = str(DATA / ("train.conllu" if config.stem.startswith("dependency") else "train.mrg"))
    paths = {"paths.train": treebank, "paths.dev": treebank}
    debug_config(config, overrides=paths)
    assert "Config is valid" in capsys.readouterr().out
    with pytest.raises(SystemExit):  # It finds a toy treebank too small.
        debug_data(config, config_overrides=paths, silent=False)
    printed = capsys.readouterr().out
    assert "Pipeline can be initialized with data" in printed
    assert "Summary" in printed
