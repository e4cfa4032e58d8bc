"""Fast shift-reduce parsers for spaCy. docs/api.md lists all that is public."""

from .components.constituent import Constituent
from .components.dependency_tree import DependencyTree
from .components.extensions import register_extensions
from .components.finding import clauses, phrases, smallest_phrase
from .components.hpsg_parse import HpsgParse
from .errors import (
    FormatError,
    ModelError,
    NonConstituentException,
    NotParsedError,
    PatternError,
    SrparseError,
    StaleParseError,
)
from .glossary import explain
from .jobs.partitions import parse_dask
from .pipelines import load

__all__ = [
    "Constituent",
    "DependencyTree",
    "FormatError",
    "HpsgParse",
    "ModelError",
    "NonConstituentException",
    "NotParsedError",
    "PatternError",
    "SrparseError",
    "StaleParseError",
    "clauses",
    "explain",
    "load",
    "parse_dask",
    "phrases",
    "smallest_phrase",
]

register_extensions()
