"""A compiled grammar: its signature, its schemata, and the templates that lexical entries are made of."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ...kernels.hpsg.signs import Signs
from .signature import GrammarError, Graph, Signature
from .tdl import compile_grammar

ENGLISH = Path(__file__).parent / "english"
ROLES = ("ARG1", "ARG2", "ARG3", "ARG4", "MODARG")
LAST_RESORT = "last-resort"

# What templates read as `s0.c` and `s0.v`.
_SYMBOL = ("HEAD", "SUBJ", "COMPS", "SPR", "SLASH", "CONJ")
_VALENCE = (
    *_SYMBOL,
    "HEAD.VFORM",
    "AGR",
    "SUBJ.FIRST.AGR",
    "COMPS.FIRST.HEAD",
    "COMPS.FIRST.SUBJ",
    "COMPS.REST",
)


class Entry(NamedTuple):
    sign: Graph
    nodes: list[int]  # The word's own index, then its roles'.
    predicate_type: str


class HpsgGrammar:
    def __init__(self, signature: Signature, definitions: dict[str, Graph], schemata: Sequence[str]) -> None:
        self.signature, self.definitions, self.schemata = signature, definitions, list(schemata)
        self.rules = [LAST_RESORT, *schemata]  # By the kernels' numbers.
        self.unary = {name for name in schemata if signature.follow(definitions[name], "NON-HEAD") < 0}
        self._store = signature.new_store()
        self._entries: dict[str, Entry] = {}

    @classmethod
    def load(cls, folder: str | Path | None = None) -> HpsgGrammar:
        """From a folder with signature.tdl, schemata.tdl and lexicon.tdl; by default the English one."""
        return _english() if folder is None else cls._compile(Path(folder))

    @classmethod
    def _compile(cls, folder: Path) -> HpsgGrammar:
        signature, definitions, schemata, places = compile_grammar(folder)
        if "root" not in definitions or "index" not in signature.types:
            raise GrammarError(f"{folder}: a grammar must define the type index and the condition root.")
        for name in schemata:
            paths = ("MOTHER", "HEAD-DTR", "ARGS.FIRST")
            if missing := [path for path in paths if signature.follow(definitions[name], path) < 0]:
                raise GrammarError(f"{places[name]}: the schema {name} has no {missing[0]}.")
        return cls(signature, definitions, schemata)

    def entry(self, name: str) -> Entry:
        """lexicon.tdl explains the names."""
        if name not in self._entries:
            sign = self._compose(name)
            nodes = [self.signature.follow(sign, f"REL.{role}") for role in ("PRED", *ROLES)]
            head = self.signature.types[sign.types[max(0, self.signature.follow(sign, "HEAD"))]]
            numbers = "".join(str(number) for number in range(1, 5) if nodes[number] >= 0)
            self._entries[name] = Entry(sign, nodes, f"{head}_arg{numbers}")
        return self._entries[name]

    def signs(self, entries: Sequence[str], by_default: bool) -> Signs:
        """A kernel that applies the schemata to these entries, with a store of its own."""
        store, follow = self.signature.new_store(), self.signature.follow

        def add(graph: Graph) -> int:
            if (structure := store.add(*graph)) is None:
                raise GrammarError("The grammar holds an inconsistent structure.")
            return structure

        schemata = []
        for graph in map(self.definitions.__getitem__, self.schemata):
            mother, head, other = (follow(graph, path) for path in ("MOTHER", "HEAD-DTR", "NON-HEAD"))
            group = [follow(graph, f"GROUP.{part}") for part in ("WHOLE", "LEFT", "RIGHT")]
            schemata.append((add(graph), mother, head, other, head == follow(graph, "ARGS.FIRST"), group))
        words = [(add(each.sign), each.nodes[0], each.nodes[1:]) for each in map(self.entry, entries)]
        paths = [
            [[self.signature.feature_ids.get(name, -1) for name in path.split(".")] for path in symbol]
            for symbol in (_SYMBOL, _VALENCE)
        ]
        return Signs(store, schemata, words, add(self.definitions["root"]), paths, by_default)

    def _compose(self, name: str) -> Graph:
        graph, equations = Graph([0], []), []

        def extend(node: int, *path: str) -> int:
            for feature in path:
                if feature not in self.signature.feature_ids:
                    raise GrammarError(f"The entry {name!r} needs the feature {feature}.")
                graph.arcs.append((node, self.signature.feature_ids[feature], len(graph.types)))
                node = len(graph.types)
                graph.types.append(0)
            return node

        def include(templates: str, complement: int) -> None:
            for template in templates.split("+"):
                if template not in self.definitions:
                    raise GrammarError(f"The entry {name!r} needs the template {template} in lexicon.tdl.")
                part, offset = self.definitions[template], len(graph.types)
                graph.types.extend(part.types)
                equations.append((0, offset))
                for start, feature, end in part.arcs:
                    if self.signature.features[feature] == "SLOT":
                        equations.append((complement, end + offset))
                    else:
                        graph.arcs.append((start + offset, feature, end + offset))

        own, *slots = name.split(" ")
        if "-word" not in own:
            raise GrammarError(f"The treebank's derivations need the schema {name} in schemata.tdl.")
        include(own, 0)
        rest = extend(0, "COMPS")
        for slot in slots:
            templates, _, role = slot.partition(":")
            complement, rest = extend(rest, "FIRST"), extend(rest, "REST")
            include(templates, complement)
            if role:
                equations.append((extend(complement, "INDEX"), extend(0, "REL", role)))
                graph.types[-1] = self.signature.type_ids["index"]
        graph.types[rest] = self.signature.type_ids["null"]
        if (structure := self._store.add(*graph, equations)) is None:
            raise GrammarError(f"The templates of the entry {name!r} do not unify.")
        return Graph(*self._store.graph(structure))

    def to_dict(self) -> dict[str, Any]:
        return {
            "parents": self.signature.parents,
            "introducers": self.signature.introducers,
            "definitions": {name: list(graph) for name, graph in self.definitions.items()},
            "schemata": self.schemata,
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> HpsgGrammar:
        definitions = {name: Graph(*graph) for name, graph in data["definitions"].items()}
        return cls(Signature(data["parents"], data["introducers"]), definitions, data["schemata"])


@lru_cache(maxsize=1)
def _english() -> HpsgGrammar:
    return HpsgGrammar._compile(ENGLISH)
