"""The `srparse` command. Results go to standard output; progress, warnings and errors to standard error."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence

from ..errors import SrparseError
from . import convert, draw, evaluate, parse, search, train

COMMANDS = {
    "parse": parse,
    "train": train,
    "evaluate": evaluate,
    "convert": convert,
    "draw": draw,
    "search": search,
}


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        "srparse", description="Shift-reduce parsers for spaCy.", allow_abbrev=False
    )
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in COMMANDS.items():
        module.add_arguments(
            commands.add_parser(name, help=module.__doc__, description=module.__doc__, allow_abbrev=False)
        )
    arguments, extra = parser.parse_known_args(argv)
    if hasattr(arguments, "files"):  # argparse takes only the first run of them.
        arguments.files = [*arguments.files, *(word for word in extra if word[:1] != "-" or word == "-")]
        extra = [word for word in extra if word not in arguments.files]
    if extra and arguments.command != "train":
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    arguments.overrides = extra
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print(
            f"srparse: warning: {message}", file=sys.stderr
        )
        try:
            COMMANDS[arguments.command].run(arguments)
        except BrokenPipeError:
            # The reader has had enough. Python would complain again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except (SrparseError, OSError) as error:
            print(f"srparse: error: {error}", file=sys.stderr)
            return 1
        except KeyboardInterrupt:
            return 130
    return 0
