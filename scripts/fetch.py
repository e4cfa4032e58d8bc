"""Fetch corpora at pinned commits. Those that are already there are left alone."""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple


class FetchError(Exception):
    """A corpus cannot be had."""


class Repository(NamedTuple):
    """`patterns` are globs from the repository's root. With `flatten`, files lose their folders."""

    url: str
    commit: str
    patterns: tuple[str, ...]
    flatten: bool = False


CORPORA = {
    "craft": [
        Repository(
            "https://github.com/UCDenver-ccp/CRAFT",
            "2abe82b8bb8089448b84937d5f61d8c218011322",
            ("LICENSE.txt", "articles/ids/craft-ids-*.txt", "structural-annotation/treebank/penn/*.tree"),
        )
    ],
    "masc": [
        Repository(
            "https://github.com/lyonssp/cunning-linguist",
            "3c458cee198efe7238dc50ffd01508d8c0d5eec2",
            ("src/main/resources/Propbank/**/*.mrg",),
            flatten=True,
        )
    ],
    "masc-tagged": [
        Repository(
            "https://github.com/nltk/nltk_data",
            "5db857e6f7df11eabb5e5665836db9ec8df07e28",
            ("packages/corpora/masc_tagged.zip",),
            flatten=True,
        )
    ],
    "gum": [
        Repository(
            "https://github.com/amir-zeldes/gum",
            "72ce5ac14978a324c2fd18d49484e65292cbe316",
            ("LICENSE.txt", "splits.md", "const/GUM_*.ptb"),
        )
    ],
    "ewt": [
        Repository(
            "https://github.com/UniversalDependencies/UD_English-EWT",
            "15d613d8447b3478787d4c278730a1e48a945efb",
            ("LICENSE.txt", "en_ewt-ud-*.conllu"),
        )
    ],
    "alpino": [
        Repository(
            "https://github.com/rug-compling/Alpino",
            "d5a3a24255ac7fcdc3cc689a797e9b1ea129e8fa",
            ("COPYING", "Copyright", "Treebank/cdb/*.xml"),
        )
    ],
    "pud": [
        Repository(
            "https://github.com/UniversalDependencies/UD_English-PUD",
            "f16eba4ae7f3d161870ed320676c5088b8fa476c",
            ("LICENSE.txt", "en_pud-ud-test.conllu"),
        ),
        Repository(
            "https://github.com/UniversalDependencies/UD_Chinese-PUD",
            "2849afd946a8c01b3e9acdf3e7afa8670cf2777d",
            ("zh_pud-ud-test.conllu",),
        ),
    ],
    "ntrex": [
        Repository(
            "https://github.com/MicrosoftTranslator/NTREX",
            "8561f6a622db9edad1217683e5c83daefd8bb2bf",
            ("LICENSE.md", "NTREX-128/newstest2019-*.txt"),
        )
    ],
    "cdt": [
        Repository(
            "https://github.com/mbkromann/copenhagen-dependency-treebank",
            "f72eb56a05f0105f4f20e242bde2131685240653",
            (
                "LICENSE",
                "releases/cdt1+2/en/*.conll",
                "releases/cdt1+2/da/*.conll",
                "releases/cdt1+2/da-en/*.atag",
            ),
        )
    ],
}

# Texts that are not under their corpus's open licence.
_LEFT_OUT = ("wsj_*", "GUM_reddit_*")


def fetch(name: str, into: Path, source: Path | None = None) -> bool:
    """Make the folder `into/name`, whole or not at all. False if it was there already."""
    target = into / name
    if target.is_dir() and any(target.iterdir()):
        return False
    into.mkdir(parents=True, exist_ok=True)
    # Beside the target, so that the rename stays on one file system.
    with tempfile.TemporaryDirectory(prefix=f".{name}-", dir=into) as scratch:
        draft = Path(scratch, name)
        if source is not None:
            _link_or_copy(source / name, draft)
        else:
            for repository in CORPORA[name]:
                checkout = Path(tempfile.mkdtemp(dir=scratch))
                _check_out(repository, checkout)
                _collect(repository, checkout, draft)
        if target.is_symlink():
            target.unlink()
        elif target.is_dir():
            target.rmdir()
        draft.rename(target)
    return True


def _link_or_copy(folder: Path, draft: Path) -> None:
    if not folder.is_dir():
        raise FetchError(f"{folder} is no folder")
    try:
        draft.symlink_to(folder.resolve(), target_is_directory=True)
    except OSError:  # Windows lets few users make links.
        shutil.copytree(folder, draft)


def _check_out(repository: Repository, checkout: Path) -> None:
    wanted = [f"/{pattern}" for pattern in repository.patterns]
    unwanted = [f"!{pattern}" for pattern in _LEFT_OUT]
    for arguments in (
        ["init", "--quiet"],
        ["config", "core.autocrlf", "false"],
        ["remote", "add", "origin", repository.url],
        ["sparse-checkout", "set", "--no-cone", *wanted, *unwanted],
        ["fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", repository.commit],
        ["checkout", "--quiet", "--detach", repository.commit],
    ):
        result = subprocess.run(
            ["git", *arguments],
            cwd=checkout,
            # A repository that has moved would otherwise ask for a password.
            env={**os.environ, "GIT_TERMINAL_PROMPT": "0"},
            capture_output=True,
            text=True,
        )
        if result.returncode:
            raise FetchError(f"git {arguments[0]} failed for {repository.url}: {result.stderr.strip()}")


def _collect(repository: Repository, checkout: Path, draft: Path) -> None:
    for pattern in repository.patterns:
        # Deepest first, so that of two flattened files with one name the shallower is kept.
        files = sorted(checkout.glob(pattern), key=lambda file: (-len(file.parts), file))
        if not files:
            raise FetchError(f"{repository.url} has no {pattern} at {repository.commit}")
        for file in files:
            destination = draft / (file.name if repository.flatten else file.relative_to(checkout))
            destination.parent.mkdir(parents=True, exist_ok=True)
            file.replace(destination)
            if destination.suffix == ".zip":
                shutil.unpack_archive(destination, draft)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", choices=CORPORA, metavar="NAME", help=", ".join(CORPORA))
    parser.add_argument("--into", type=Path, default=Path("assets"), help="where the corpora go")
    parser.add_argument(
        "--source",
        type=lambda text: Path(text) if text else None,
        help="a folder of fetched corpora to use, with no network",
    )
    options = parser.parse_args(arguments)
    for name in options.names:
        try:
            is_new = fetch(name, options.into, options.source)
        except (FetchError, OSError) as error:
            sys.exit(f"Cannot fetch {name}: {error}")
        print(f"{options.into / name}: {'fetched' if is_new else 'already there'}", file=sys.stderr)


if __name__ == "__main__":
    main()
