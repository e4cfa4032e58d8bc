"""Copy trained weights into the package, as a bundled model."""

import argparse
from pathlib import Path
from typing import Any

import spacy
import srsly
from english.functions import finish_function_tags
from english.network import Network
from english.sentences import read_sentences

from spacy_srparse.models import NAMES, bundled_path
from spacy_srparse.scorers.model_file import pack_model


def network_weights(path: Path, cutoff: float, functions: list[Path]) -> dict[str, dict[str, Any]]:
    backbone, heads = network = Network.load(path)
    finish_function_tags(network, [each for own in functions for each in read_sentences(own)])
    for head in heads.values():
        head.cutoff = cutoff
    for name in ("constituency", "discontinuous"):  # MASC's conventions for a sentence of one word.
        heads[name].grammar.to_dict().update(wraps_lone_word=True, prefers_clause=True)
    return {"sr_tagger": backbone.to_dict(), **{f"sr_{name}": head.to_dict() for name, head in heads.items()}}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "source", type=Path, help="a network's file, or the folder of a pipeline with sr_hpsg"
    )
    parser.add_argument("name", choices=NAMES)
    parser.add_argument("--cutoff", type=float, default=0.0, help="for a network's beams; choose it on dev")
    parser.add_argument(
        "--functions", type=Path, nargs="*", default=[], help="sentences to finish function tags on"
    )
    parser.add_argument("--reranker", type=Path, help="the file that train_reranker.py wrote")
    options = parser.parse_args()
    if options.source.is_dir():
        weights = {"sr_hpsg": spacy.load(options.source).get_pipe("sr_hpsg").require_weights().to_dict()}
    else:
        weights = network_weights(options.source, options.cutoff, options.functions)
        if options.reranker:
            weights["sr_dependency"]["reranker"] = srsly.read_msgpack(options.reranker)
    for factory, own in weights.items():
        path = bundled_path(options.name, factory)
        path.parent.mkdir(exist_ok=True)
        carried = (
            {} if factory == "sr_tagger" else {"tagger": None}
        )  # A bundled parser finds it beside itself.
        path.write_bytes(pack_model(factory, {"tag_attr": "TAG", "weights": own, **carried}))
        print(f"{path}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
