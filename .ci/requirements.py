"""Prints the package's dependencies, or those of the extras named, one a line, for `pip install -r`."""

import argparse
from pathlib import Path

import tomllib

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("extras", nargs="*")
parser.add_argument("--lowest", action="store_true", help="pin each to its lower bound")
arguments = parser.parse_args()

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf8"))["project"]
extras = [each for extra in arguments.extras for each in project["optional-dependencies"][extra]]
for requirement in extras or project["dependencies"]:
    if ">=" not in requirement:
        parser.error(f"{requirement} has no lower bound")
    print(requirement.replace(">=", "==") if arguments.lowest else requirement)
