"""Compiling a grammar's three TDL files. PyDelphin reads them, and nothing else needs it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from .signature import TOP, GrammarError, Graph, Signature


class Definition(NamedTuple):
    name: str
    term: Any
    is_documented: bool
    place: str


class Compiled(NamedTuple):
    signature: Signature
    definitions: dict[str, Graph]  # Of schemata.tdl and lexicon.tdl.
    schemata: list[str]
    places: dict[str, str]


def compile_grammar(folder: Path) -> Compiled:
    types = _read(folder / "signature.tdl")
    schemata, templates = _read(folder / "schemata.tdl"), _read(folder / "lexicon.tdl")
    places = {TOP: "the type system"}
    for each in (*types, *schemata, *templates):
        if each.name in places:
            raise GrammarError(f"{each.place}: {each.name} is already defined, at {places[each.name]}.")
        places[each.name] = each.place
    compiler = _Compiler(_signature(types, places), types)
    for each in (*schemata, *templates):
        with _blaming(each.place):
            compiler.define(each)
    names = [each.name for each in schemata if each.is_documented]
    return Compiled(compiler.signature, compiler.definitions, names, places)


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except GrammarError as error:
        raise GrammarError(f"{place}: {error}.") from None


def _tdl() -> Any:
    try:
        from delphin import tdl
    except ImportError:
        raise GrammarError(
            "Reading an HPSG grammar needs PyDelphin. Install it, or this package's `hpsg` extra."
        ) from None
    return tdl


def _read(path: Path) -> list[Definition]:
    tdl, found, line = _tdl(), [], 1
    try:
        for event, item, line in tdl.iterparse(path, encoding="utf-8-sig"):
            if event == "TypeDefinition":
                name, place = str(item.identifier).lower(), f"{path}, line {line}"
                found.append(Definition(name, item.conjunction, bool(item.documentation()), place))
            elif not event.endswith("Comment"):
                raise GrammarError(f"{path}, line {line}: only definitions with := are supported.")
    except tdl.TDLSyntaxError as error:
        raise GrammarError(f"{path}, line {error.lineno or line}: {error.message}.") from None
    except (tdl.TDLError, UnicodeError, RecursionError, AssertionError) as error:
        raise GrammarError(f"{path}, after line {line}: {str(error) or 'this is no TDL'}.") from None
    except OSError as error:
        raise GrammarError(f"{path}: cannot be read: {error.strerror}.") from None
    return found


def _signature(types: list[Definition], places: dict[str, str]) -> Signature:
    parents: dict[str, list[str]] = {}
    introducers: dict[str, str] = {}
    for each in types:
        with _blaming(each.place):
            supertypes = [str(name).lower() for name in each.term.types()]
            for name in supertypes:
                if name != TOP and name not in parents:
                    raise GrammarError(f"the supertype {name} is not defined above")
            parents[each.name] = supertypes or [TOP]
            for feature, value in each.term.features():
                if "." in feature or not isinstance(value, _tdl().TypeIdentifier):
                    raise GrammarError(f"the value of {feature} must be one type")
                if introducers.setdefault(feature.upper(), each.name) != each.name:
                    raise GrammarError(f"{introducers[feature.upper()]} already introduces {feature}")
    try:
        return Signature(parents, introducers)
    except GrammarError as error:
        raise GrammarError(f"{places[error.culprit or TOP]}: {error}.") from None


class _Compiler:
    """Writes a definition down as one node for each thing that it says, and lets unification join them."""

    def __init__(self, signature: Signature, types: list[Definition]) -> None:
        self.signature = signature
        self.definitions: dict[str, Graph] = {}
        self._store = signature.new_store()
        self._value_types = {}
        for each in types:
            with _blaming(each.place):
                for feature, value in each.term.features():
                    self._value_types[feature.upper()] = self._type(str(value))

    def define(self, definition: Definition) -> None:
        self._graph = Graph([0], [])
        self._equations: list[tuple[int, int]] = []
        self._tags: dict[str, list[int]] = {}
        self._describe(0, definition.term)
        for tag, nodes in self._tags.items():
            if len(nodes) == 1:
                raise GrammarError(f"#{tag} occurs only once in {definition.name}")
            self._equations += [(nodes[0], node) for node in nodes[1:]]
        structure = self._store.add(*self._graph, self._equations)
        if structure is None:
            raise GrammarError(f"{definition.name} is inconsistent: {self._clash()}")
        self.definitions[definition.name] = Graph(*self._store.graph(structure))

    def _describe(self, node: int, term: Any) -> None:
        tdl = _tdl()
        if isinstance(term, tdl.Conjunction):
            for each in term.terms:
                self._describe(node, each)
        elif term is None:
            self._name(node, "null")
        elif isinstance(term, tdl.ConsList) and not term.features():
            self._name(node, "null" if term.terminated else "list")
        elif isinstance(term, tdl.Coreference):
            self._tags.setdefault(term.identifier, []).append(node)
        elif isinstance(term, tdl.TypeIdentifier):
            self._name(node, str(term).lower())
        elif isinstance(term, tdl.AVM) and not isinstance(term, tdl.DiffList):
            for path, value in term.features():
                self._describe(self._extend(node, path), value)
        else:
            raise GrammarError("strings, patterns and difference lists are not supported")

    def _name(self, node: int, name: str) -> None:
        part, offset = self.definitions.get(name) or Graph([self._type(name)], []), len(self._graph.types)
        self._graph.types.extend(part.types)
        self._graph.arcs.extend((start + offset, feature, end + offset) for start, feature, end in part.arcs)
        self._equations.append((node, offset))

    def _extend(self, node: int, path: str) -> int:
        for feature in path.upper().split("."):
            if feature not in self._value_types:
                raise GrammarError(f"no type has the feature {feature}")
            self._graph.arcs.append((node, self.signature.feature_ids[feature], len(self._graph.types)))
            node = len(self._graph.types)
            self._graph.types.append(self._value_types[feature])
        return node

    def _type(self, name: str) -> int:
        if name.lower() not in self.signature.type_ids:
            raise GrammarError(f"{name} is not defined above")
        return self.signature.type_ids[name.lower()]

    def _clash(self) -> str:
        """Add the types back one by one: the first that fails is to blame."""
        types, names = [0] * len(self._graph.types), self.signature.types
        for node, wanted in enumerate(self._graph.types):
            types[node] = wanted
            if self._store.add(types, self._graph.arcs, self._equations) is None:
                break
        if self._store.add([0] * len(types), self._graph.arcs, self._equations) is None:
            return "one value has the features of incompatible types"
        return f"{names[wanted]} clashes with what else is said of that value"
