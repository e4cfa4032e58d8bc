"""Pickles name the modules of their classes and functions. This finds those that have moved since 0.1.0."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "components.benepar": "doc.phrases.benepar",
    "components.constituent": "doc.phrases.constituent",
    "components.dependency_tree": "doc.dependency_tree",
    "components.extensions": "doc.extensions",
    "components.finding": "doc.phrases.finding",
    "components.hpsg_parse": "doc.hpsg_parse",
    "components.matches": "doc.phrases.constituent",
    "components.noun_chunks": "doc.noun_chunks",
    "components.records": "doc.records",
    "engine": "parsers",
    "engine.analysis": "trees.analysis",
    "hpsg": "parsers.hpsg",
    "hpsg.analysis": "parsers.hpsg.analysis",
    "hpsg.display": "parsers.hpsg.display",
    "neural": "scorers.neural",
    "neural.network": "scorers.neural.network",
}
_MODULES = {f"{__package__}.{old}": f"{__package__}.{new}" for old, new in MOVED.items()}


class _MovedModules:
    """An import finder and loader. An old module is an empty one that looks its names up in the new one."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in _MODULES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = import_module(_MODULES[module.__name__]).__getattribute__


def find_moved_modules() -> None:
    sys.meta_path.append(_MovedModules())
