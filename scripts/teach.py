"""Have `en_trf` label text for the small networks. Started again, it goes on where it stopped."""

import argparse
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import islice, repeat
from pathlib import Path

from english.held_out import HeldOut
from english.network import Network
from english.sentences import ParsedSentence, read_sentences, write_sentences
from english.texts import in_shards, raw_sentences, translated_sentences

SHARD_SIZE = 20_000
TREEBANKS = ("questions", "masc", "gum", "ewt")


def write_unlabelled(options: argparse.Namespace, folder: Path) -> None:
    held_out = HeldOut(options.assets, options.held_out)
    raw = in_shards(raw_sentences(options.text, options.assets, held_out), SHARD_SIZE)
    groups: dict[str, Iterator[list[ParsedSentence]]] = {
        "gold": in_shards(
            (each for name in TREEBANKS for each in read_sentences(options.corpus / f"{name}.msgpack")),
            SHARD_SIZE,
        ),
        "linked": in_shards(
            (each for copies in translated_sentences(options.translations, held_out) for each in copies),
            4 * SHARD_SIZE,
        ),
        "text": islice(raw, -(-options.words // SHARD_SIZE)),
    }
    unfinished = folder.with_name("unfinished")
    for name, shards in groups.items():
        for number, shard in enumerate(shards):
            write_sentences(shard, unfinished / f"{name}-{number:04}.msgpack")
    unfinished.rename(folder)


def label(teacher: Path, source: Path, target: Path) -> Path:
    """A treebank's own tags and trees are kept, and the teacher adds the others."""
    sentences = read_sentences(source)
    distinct = {tuple(each.words): each for each in sentences}
    parsed = dict(zip(distinct, _load(teacher).parse(list(distinct.values())), strict=True))
    labelled = []
    for each in sentences:
        own = parsed[tuple(each.words)]
        labelled.append(each._replace(tags=each.tags or own.tags, analyses={**own.analyses, **each.analyses}))
    write_sentences(labelled, target)
    return target


@cache
def _load(teacher: Path) -> Network:
    import torch

    torch.set_num_threads(1)
    return Network.load(teacher)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("teacher", type=Path, help="the file that train_teacher.py wrote")
    parser.add_argument(
        "text", type=Path, help="a folder of .txt files, with a paragraph or a sentence a line"
    )
    parser.add_argument("output", type=Path, help="a folder")
    parser.add_argument("--assets", type=Path, default=Path("assets"))
    parser.add_argument("--corpus", type=Path, default=Path("corpus/english"))
    parser.add_argument("--translations", type=Path, default=Path("corpus/translations.jsonl"))
    parser.add_argument("--held-out", type=Path, nargs="*", default=[], help="more sentences to keep out")
    parser.add_argument("--words", type=int, default=2_400_000, help="of the text, at most")
    parser.add_argument("--processes", type=int, default=1)
    options = parser.parse_args()
    if not (unlabelled := options.output / "unlabelled").exists():
        if not any(options.text.rglob("*.txt")):
            sys.exit(f"{options.text} holds no .txt file.")
        write_unlabelled(options, unlabelled)
    sources = [path for path in sorted(unlabelled.iterdir()) if not (options.output / path.name).exists()]
    with ProcessPoolExecutor(options.processes) as pool:
        for path in pool.map(
            label, repeat(options.teacher), sources, [options.output / each.name for each in sources]
        ):
            print(f"Wrote {path}", file=sys.stderr, flush=True)


if __name__ == "__main__":
    main()
