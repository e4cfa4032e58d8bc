"""Write English sentences with translations and links, for the bundled reranker to learn from.

Each line is JSON with `words`, and with `translation` and `alignment` as the Doc extensions take them. NTREX's
links are the aligner's, and CDT's are the treebank's own. A sentence comes once for each of its translations.
"""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import spacy

from spacy_srparse.errors import SrparseError
from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.aligner import Aligner
from spacy_srparse.formats.decoding import read_lines
from spacy_srparse.parsers.dependency.aligners import DEFAULT_ENCODER
from spacy_srparse.parsers.dependency.encoder_aligner import EncoderAligner
from spacy_srparse.progress import progress

_SENTENCES_AT_ONCE = 64


def ntrex_records(folder: Path, aligner: Aligner) -> Iterator[dict[str, Any]]:
    tokenizer = spacy.blank("en").tokenizer
    english = [
        [token.text for token in tokenizer(line) if not token.is_space]
        for line in read_lines(folder / "newstest2019-src.eng.txt")
    ]
    files = {path.suffixes[0][1:]: path for path in sorted(folder.glob("newstest2019-ref.*.txt"))}
    lines = {name: list(read_lines(path)) for name, path in files.items() if not name.startswith("eng")}
    for name, own in lines.items():
        if len(own) != len(english):
            raise SrparseError(f"{files[name]} has {len(own)} lines, and the English file {len(english)}.")
    for start in progress("Aligning", "batches", range(0, len(english), _SENTENCES_AT_ONCE)):
        pairs = [
            (words, own[number])
            for number, words in enumerate(english[start : start + _SENTENCES_AT_ONCE], start)
            for own in lines.values()
        ]
        for (words, _), (translation, links) in zip(pairs, aligner(pairs), strict=True):
            if links:
                yield {"words": words, "translation": translation, "alignment": links}


def treebank_records(path: Path) -> Iterator[dict[str, Any]]:
    for each in read_treebank(path):
        if each.alignment:
            yield {"words": each.words, "translation": each.translation, "alignment": each.alignment}


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ntrex", type=Path, help="the folder NTREX-128")
    parser.add_argument("cdt", type=Path, help="the train.conllu that prepare_cdt.py writes")
    parser.add_argument("output", type=Path)
    parser.add_argument("--aligner", default=DEFAULT_ENCODER, help="an encoder's name or folder")
    options = parser.parse_args(arguments)
    try:
        own = list(treebank_records(options.cdt))
        records = [*ntrex_records(options.ntrex, EncoderAligner(options.aligner)), *own]
        lines = (json.dumps(record, ensure_ascii=False) + "\n" for record in records)
        options.output.write_text("".join(lines), "utf-8")
    except (SrparseError, OSError) as error:
        sys.exit(str(error))
    print(f"Wrote {len(records):,} pairs to {options.output}", file=sys.stderr)


if __name__ == "__main__":
    main()
