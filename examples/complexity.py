"""Measure the syntactic complexity of each essay in a folder, and write a table for a spreadsheet."""

import argparse
import csv
from pathlib import Path
from statistics import mean

import spacy_srparse
from spacy_srparse import Constituent

# A clause has a verb with tense, or is a command.
CLAUSE = "@S|SINV|SQ [<+(@VP) MD|VBD|VBP|VBZ | < (@VP <<# VB) !>> @VP|SBAR|NP|PP]"
# A T-unit is a main clause with all that depends on it.
T_UNIT = f"{CLAUSE} !>> @SBAR !>> ({CLAUSE})"
COLUMNS = [
    "essay",
    "sentences",
    "words",
    "clauses",
    "t_units",
    "dependent_clauses",
    "words_per_t_unit",
    "depth",
]


def measure(trees: list[Constituent]) -> dict[str, object]:
    words = sum(any(map(str.isalnum, word)) for tree in trees for word in tree.leaf_labels())
    clauses = sum(len(tree.search(CLAUSE)) for tree in trees)
    t_units = sum(len(tree.search(T_UNIT)) for tree in trees)
    return {
        "sentences": len(trees),
        "words": words,
        "clauses": clauses,
        "t_units": t_units,
        "dependent_clauses": clauses - t_units,
        "words_per_t_unit": round(words / t_units, 2) if t_units else "",
        "depth": round(mean(tree.height() for tree in trees), 2) if trees else "",
    }


def read(path: Path) -> str:
    data = path.read_bytes()
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def as_text(cell: str) -> str:
    """A spreadsheet would run a cell that begins like a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with an essay in each .txt file")
    parser.add_argument("table", type=Path, help="the CSV file to write")
    arguments = parser.parse_args()
    paths = sorted(path for path in arguments.folder.rglob("*.[tT][xX][tT]") if path.is_file())
    if not paths:
        parser.error(f"{arguments.folder} holds no .txt file")
    docs = spacy_srparse.load("en").pipe(map(read, paths))
    rows = [
        {"essay": as_text(path.relative_to(arguments.folder).as_posix()), **measure(doc._.trees)}
        for path, doc in zip(paths, docs, strict=True)
    ]
    with arguments.table.open("w", encoding="utf-8-sig", newline="") as stream:  # Excel needs the mark.
        table = csv.DictWriter(stream, COLUMNS)
        table.writeheader()
        table.writerows(rows)


if __name__ == "__main__":
    main()
