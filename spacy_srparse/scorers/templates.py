"""Feature templates, from their text to the kernel's tables. docs/training-settings.md gives the notation."""

import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..errors import SrparseError
from ..kernels.search.features import LIMITS, Features
from .attributes import COUNTS, WORD_ATTRIBUTES

BUNDLED = Path(__file__).parent.parent / "configs" / "templates"
VECTOR = "vector"  # The attribute that only a neural scorer has: what its network makes of a word.
_QUEUE_WORD = re.compile(r"q(-?\d{1,2})")
_INCLUDE = re.compile(r"^include +(.+?) *$", re.MULTILINE)
_COUNT = re.compile(r"(\w+)\((.+):(.+)\)")


class Place(NamedTuple):
    address: int
    field: int
    offset: int = 0


@dataclass(frozen=True)
class Schema:
    """The names under which a transition system shows its states to templates."""

    phases: Sequence[str]
    addresses: Sequence[str]  # The first is the state itself, whose field 0 is the queue's position.
    fields: Mapping[str, int] = field(default_factory=dict)  # `c` in `s0.c`
    registers: Mapping[str, int] = field(default_factory=dict)  # The state's own fields, named alone.
    # `first` in `s0.first.w`, as a field and an offset. The empty name is the head word.
    pointers: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    attributes: Sequence[str] = WORD_ATTRIBUTES
    own_attributes: Sequence[str] = ()  # Those that the system itself reads, in the first columns.
    # For merging: what moves read and new nodes are made from, and where each node was a move earlier.
    always_read: Sequence[str] = ()
    earlier: Mapping[str, str] = field(default_factory=dict)


class _Atom(NamedTuple):
    kind: int  # 0 a field, 1 a word's attribute, 2 a count: the order in which the kernel takes them.
    name: str
    attribute: str
    place: Place
    origin: Place


class Templates:
    """features    One compiled set for each phase.
    slots       The places of the words whose vectors are read, in every phase.
    attributes  The names of the word attributes that they read, in the order of the columns.
    signature   The (address, field) pairs on which two states must agree to score alike from now on.
    """

    def __init__(
        self, text: str, schema: Schema, source: str = "the templates", origins: Sequence[str] = ()
    ) -> None:
        self.text = text
        self._schema = schema
        phases = self._parse(source, origins)
        atoms = {atom for templates in phases for template in templates for atom in template}
        vectors = {atom for atom in atoms if atom.attribute == VECTOR}
        self.slots = sorted(atom.place for atom in vectors)
        phases = [[template for template in templates if not template & vectors] for templates in phases]
        read = {atom.attribute for atom in atoms - vectors if atom.kind}
        self.attributes = [*schema.own_attributes, *sorted(read.difference(schema.own_attributes))]
        self.features = [self._compile(templates, source) for templates in phases]
        self.signature = self._signature(atoms | {self._atom(name) for name in schema.always_read})

    @classmethod
    def load(cls, name_or_path: str, schema: Schema) -> "Templates":
        path = _find(name_or_path)
        lines = _with_includes(path, depth=0)
        return cls("\n".join(line for line, _ in lines), schema, str(path), [origin for _, origin in lines])

    def _parse(self, source: str, origins: Sequence[str]) -> list[list[frozenset[_Atom]]]:
        phases: dict[str, list[frozenset[_Atom]]] = {name: [] for name in self._schema.phases}
        current = list(phases)
        for number, raw_line in enumerate(self.text.splitlines(), 1):
            line = raw_line.partition("#")[0].strip()
            try:
                if line.startswith("["):
                    current = line.strip("[]").split()
                    if not set(current) <= set(phases):
                        raise SrparseError(f"a section names one or more of: {', '.join(phases)}")
                    continue
                for names in filter(None, map(str.split, line.split(","))):
                    template = frozenset(self._atom(name) for name in names if name != "bias")
                    if len(template) > LIMITS["arity"]:
                        raise SrparseError(f"a template joins at most {LIMITS['arity']} atoms")
                    if len(template) > 1 and any(atom.attribute == VECTOR for atom in template):
                        raise SrparseError("a vector cannot be joined with other atoms")
                    for phase in current:
                        phases[phase].append(template)
            except SrparseError as error:
                origin = origins[number - 1] if origins else f"{source}, line {number}"
                raise SrparseError(f"{origin}: {error}.") from None
        return [list(dict.fromkeys(templates)) for templates in phases.values()]

    def _atom(self, name: str) -> _Atom:
        schema = self._schema
        if name in schema.registers:
            return _Atom(0, name, "", Place(0, schema.registers[name]), Place(0, 0))
        for index, address in enumerate(schema.addresses[1:], 1):
            if name.startswith(f"{address}.") and name[len(address) + 1 :] in schema.fields:
                return _Atom(0, name, "", Place(index, schema.fields[name[len(address) + 1 :]]), Place(0, 0))
        if (count := _COUNT.fullmatch(name)) and count[1] in COUNTS and count[1] in schema.attributes:
            return _Atom(2, name, count[1], self._word(count[3]), self._word(count[2]))
        word, _, attribute = name.rpartition(".")
        if not word or attribute in COUNTS or attribute not in schema.attributes:
            raise SrparseError(f"{name!r} is no known atom")
        return _Atom(1, name, attribute, self._word(word), Place(0, 0))

    def _word(self, name: str) -> Place:
        if queued := _QUEUE_WORD.fullmatch(name):
            return Place(0, 0, int(queued[1]))
        addresses, pointers = self._schema.addresses, self._schema.pointers
        address, _, pointer = (name, "", "") if name in addresses else name.rpartition(".")
        if address not in addresses[1:] or pointer not in pointers:
            raise SrparseError(f"{name!r} names no word")
        return Place(addresses.index(address), *pointers[pointer])

    def _compile(self, templates: list[frozenset[_Atom]], source: str) -> Features:
        atoms = sorted(set().union(*templates))
        if not 0 < len(templates) <= LIMITS["templates"] or len(atoms) > LIMITS["atoms"]:
            raise SrparseError(
                f"{source}: each of {', '.join(self._schema.phases)} needs 1 to {LIMITS['templates']} "
                f"templates, over at most {LIMITS['atoms']} atoms."
            )
        kinds: list[list[tuple]] = [[], [], []]
        for atom in atoms:
            column = self.attributes.index(atom.attribute) if atom.kind else 0
            kinds[atom.kind].append((zlib.crc32(atom.name.encode()), column, atom.place, atom.origin))
        return Features(kinds[0], kinds[1], kinds[2], [list(map(atoms.index, each)) for each in templates])

    def _signature(self, atoms: set[_Atom]) -> list[tuple[int, int]]:
        """What the templates read, and what will move into their sight: s2's label was s1's, and s0's."""
        addresses, pairs = self._schema.addresses, set()
        for place in {place for atom in atoms for place in (atom.place, atom.origin)}:
            address: str | None = addresses[place.address]
            while address is not None:
                pairs.add((addresses.index(address), place.field))
                address = self._schema.earlier.get(address)
        return sorted(pairs)


def _find(name_or_path: str) -> Path:
    for path in (BUNDLED / f"{name_or_path}.txt", Path(name_or_path)):
        if path.is_file():
            return path
    names = ", ".join(sorted(file.stem for file in BUNDLED.glob("*.txt")))
    raise SrparseError(f"The templates {name_or_path!r} are neither a file nor one of: {names}.")


def _with_includes(path: Path, depth: int) -> list[tuple[str, str]]:
    """A model keeps its templates whole, and needs no other file."""
    if depth > 10:
        raise SrparseError(f"{path}: the templates include themselves.")
    lines = []
    for number, line in enumerate(path.read_text("utf-8-sig", "replace").splitlines(), 1):
        match = _INCLUDE.match(line)
        lines += _with_includes(_find(match[1]), depth + 1) if match else [(line, f"{path}, line {number}")]
    return lines
