"""Which files of a folder are data, and in what order."""

import os
import re
from pathlib import Path

from .notices import counted, passed_over

# In capitals only: "copying.txt" may be an essay.
_DOCUMENTATION = re.compile(r"(?:README|LICEN[CS]E|COPYING)(?:\.(?i:txt|md|rst|html))?")


def data_files(folder: Path) -> list[Path]:
    """All but hidden files and the folder's own documentation, which a warning names."""
    files: list[Path] = []
    documentation: list[Path] = []
    hidden = []
    for parent, folders, names in os.walk(folder, onerror=_report_closed):
        here = Path(parent)
        hidden += [here / name for name in (*folders, *names) if name.startswith(".")]
        folders[:] = [name for name in folders if not name.startswith(".")]
        report_files(
            folder, [here / name for name in folders if (here / name).is_symlink()], "linking to a folder"
        )
        for name in names:
            if not name.startswith("."):
                (documentation if _DOCUMENTATION.fullmatch(name) else files).append(here / name)
    report_files(folder, hidden, "with a hidden name")
    report_files(folder, documentation, "of documentation")
    return sorted(files, key=_natural_order)


def report_files(folder: Path, files: list[Path], reason: str) -> None:
    if files:
        names = [file.relative_to(folder) for file in sorted(files, key=_natural_order)]
        passed_over(folder, f"{counted(len(files), 'file')} {reason}", names)


def _report_closed(error: OSError) -> None:
    passed_over(error.filename, f"this folder, which cannot be read ({error.strerror})")


def _natural_order(path: Path) -> list[list[str | int]]:
    """2.xml comes before 10.xml."""
    return [
        [int(piece) if index % 2 else piece for index, piece in enumerate(re.split(r"([0-9]+)", part))]
        for part in path.parts
    ]
