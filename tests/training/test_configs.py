"""spaCy's own checks accept the configs. Unlike `spacy train`, they fill in no default."""

import pytest
import spacy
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


def test_swap_has_defaults_of_its_own_which_options_overrule(srparse):
    treebank, section = DATA / "train.conllu", "--initialize.components.sr_dependency.training"
    options = ["--components.sr_dependency.algorithm", "swap", f"{section}.dropout", 0.25, "--gold-tags"]
    srparse(
        "train", "dependency", treebank, treebank, "--output", "model", "--training.max_epochs", 1, *options
    )
    config = spacy.util.load_config("model/config.cfg")
    training = config["initialize"]["components"]["sr_dependency"]["training"]
    assert config["components"]["sr_dependency"]["beam_width"] == 8
    assert (training["margin"], training["dropout"]) == (80, 0.25)
