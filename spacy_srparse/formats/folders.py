"""Which files of a folder are data, and in what order."""

import re
from pathlib import Path

_DOCUMENTATION = re.compile(r"(?:readme|licen[cs]e|copying)(?![a-z])", re.IGNORECASE)


def data_files(folder: Path) -> list[Path]:
    return [
        file
        for file in sorted(folder.rglob("*"), key=_natural_order)
        if not file.is_dir()
        and not _DOCUMENTATION.match(file.name)
        and not any(part.startswith(".") for part in file.relative_to(folder).parts)
    ]


def _natural_order(path: Path) -> list[list[str | int]]:
    """2.xml comes before 10.xml."""
    return [
        [int(piece) if index % 2 else piece for index, piece in enumerate(re.split(r"([0-9]+)", part))]
        for part in path.parts
    ]
