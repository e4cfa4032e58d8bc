"""Fast shift-reduce parsers for spaCy. docs/api.md lists all that is public."""

from .doc.dependency_tree import DependencyTree
from .doc.extensions import register_extensions
from .doc.hpsg_parse import HpsgParse
from .doc.phrases.constituent import Constituent
from .doc.phrases.finding import clauses, phrases, smallest_phrase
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
from .nltk_parser import InputSentence, Parser
from .old_pickles import find_moved_modules
from .pipelines import load
from .treebanks import read_trees

__version__ = "0.1.0"

__all__ = [
    "Constituent",
    "DependencyTree",
    "FormatError",
    "HpsgParse",
    "InputSentence",
    "ModelError",
    "NonConstituentException",
    "NotParsedError",
    "Parser",
    "PatternError",
    "SrparseError",
    "StaleParseError",
    "clauses",
    "explain",
    "load",
    "parse_dask",
    "phrases",
    "read_trees",
    "smallest_phrase",
]

find_moved_modules()
register_extensions()
