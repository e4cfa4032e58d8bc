"""From a pattern's text to its parts. docs/trees.md has the language.

pattern    node relations ('|' node relations)*
relations  conjuncts ('|' conjuncts)*
conjuncts  ('&'? ('!' | '?')? (OPERATOR node | '[' relations ']'))+
node       '(' pattern ')' | '!'? '@'? LABEL ('|' LABEL)* ('=' NAME)? | '=' NAME | '~' NAME
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NoReturn

from ..errors import PatternError
from ..formats.treebanks.ptb import unescape
from ..limits import MAX_PATTERN_NESTING
from ..trees.labels import parse_label
from .matching import Condition, NodePattern, all_of, any_of, labelled_like, named, negated, optional, related
from .relations import Relation, chain, find_relation

_OPERATOR = re.compile(
    r"""[<>]-?\d+ | [<>.,]\+(?=\() | <\.\.\. | <<< | >>> | == | <=
      | (?:<<?|>>?) (?:[,`:#] | -(?![A-Z]+-))?  # In <-LRB- the hyphen is the label's.
      | \$(?:\+\+?|--?|\.\.?|,,?)? | \.\.? | ,,? | : | %""",
    re.VERBOSE,
)
# A regular expression and its flag, a quotation, or a plain label, which may end in $ as PRP$ does.
_LABEL = re.compile(
    r'/((?:\\.|[^\\/])*)/(i\b)?|"((?:\\.|[^\\"])*)"|([^\s()\[\]/|@!#%&=?<>~.,$:;{}"]+(?:\$(?![^\s()\]|=]))?)'
)
_NAME = re.compile(r"[^\W\d]\w*")


def compile_pattern(text: str) -> NodePattern:
    if not isinstance(text, str):
        raise PatternError(f"A pattern is a string, such as 'NP < PP', not {text!r}.")
    return _compiled(text)


@lru_cache(maxsize=256)
def _compiled(text: str) -> NodePattern:
    reader = _Reader(text)
    pattern = reader.pattern()
    if reader.rest():
        reader.fail("expected a relation, such as <")
    return pattern


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self._position, self._depth = text, 0, 0
        self._names: list[str] = []  # In the order in which they are bound.

    def rest(self) -> str:
        rest = self._text[self._position :].lstrip()
        self._position = len(self._text) - len(rest)
        return rest

    def fail(self, cause: str) -> NoReturn:
        self.rest()
        shown = " ".join(self._text.split("\n"))
        raise PatternError(f"Bad pattern: {cause}\n  {shown}\n  {' ' * self._position}^")

    def pattern(self) -> NodePattern:
        n_names = len(self._names)
        choices: list[NodePattern] = []
        while not choices or self._take("|"):
            node = self._node()
            relations = [self._relations()] if self._starts_relation() else []
            choices.append(
                NodePattern(node.fits, [*node.conditions, *relations], len(self._names) == n_names)
            )
        if len(choices) == 1:
            return choices[0]
        return NodePattern(_anything, [any_of(choices)], len(self._names) == n_names)

    def _relations(self) -> Condition:
        choices = [self._conjuncts()]
        while self.rest().startswith("|") and self._starts_relation(1):
            self._take("|")
            choices.append(self._conjuncts())
        return any_of(choices)

    def _conjuncts(self) -> Condition:
        conditions = [self._condition()]
        while self._take("&") or self._starts_relation():
            conditions.append(self._condition())
        return all_of(conditions)

    def _starts_relation(self, skip: int = 0) -> bool:
        rest = self.rest()[skip:].lstrip().lstrip("!?").lstrip()
        return rest.startswith("[") or _OPERATOR.match(rest) is not None

    def _condition(self) -> Condition:
        change = negated if self._take("!") else optional if self._take("?") else None
        n_names = len(self._names)
        if self._open("["):
            condition = self._relations()
            self._close("]")
        else:
            condition = related(self._relation(), self._node())
        if change is negated:
            del self._names[n_names:]
        return change(condition) if change else condition

    def _relation(self) -> Relation:
        operator = _OPERATOR.match(self.rest())
        if operator is None:
            self.fail("expected a relation, such as <")
        is_chain = operator[0][1:] == "+" and operator[0] != "$+"
        relation = find_relation(operator[0][0] if is_chain else operator[0])
        if relation is None:
            self.fail(f"the operator {operator[0]} is not supported")
        self._position += operator.end()
        if not is_chain:
            return relation
        between = self._node()
        return chain(relation, lambda nodes, node: any(True for _ in between(nodes, node, {})))

    def _node(self) -> NodePattern:
        if self._open("("):
            pattern = self.pattern()
            self._close(")")
            return pattern
        if self._take("="):
            return NodePattern(_anything, [named(self._name(is_bound=True))], True)
        fits: Callable[[str], object] = _anything
        conditions = []
        if self._take("~"):
            conditions.append(labelled_like(self._name(is_bound=True)))
        else:
            fits = self._description()
        if self.rest().startswith("#"):
            self.fail("variable groups, as in /(.*)/#1%name, are not supported")
        if self.rest().startswith("==") or not self._take("="):
            return NodePattern(fits, conditions, True)
        self._names.append(self._name(is_bound=False))
        return NodePattern(fits, [*conditions, named(self._names[-1])], False)

    def _description(self) -> Callable[[str], object]:
        is_negated, is_basic = self._take("!"), self._take("@")
        tests = [self._label()]
        # `A|B` are two labels. In `A < B | C < D`, the spaces make two patterns.
        while self._text.startswith("|", self._position) and not self._starts_relation(1):
            self._take("|")
            tests.append(self._label())

        @lru_cache(maxsize=1 << 14)
        def fits(label: str) -> bool:
            label = parse_label(label).category if is_basic and not label.endswith("-") else label
            return any(test(label) for test in tests) != is_negated

        return fits

    def _label(self) -> Callable[[str], object]:
        match = _LABEL.match(self.rest())
        if match is None:
            self.fail('expected a label, __, /a regular expression/, or a label in quotes such as ","')
        try:
            expression = match[1] is not None and re.compile(match[1], re.IGNORECASE if match[2] else 0)
        except (re.error, RecursionError, OverflowError) as error:
            self.fail(f"bad regular expression: {error}")
        self._position += match.end()
        if expression:
            return expression.search
        label = match[4] or re.sub(r"\\(.)", r"\1", match[3])
        return _anything if match[4] in ("__", "*") else {label, unescape(label)}.__contains__

    def _name(self, is_bound: bool) -> str:
        match = _NAME.match(self.rest())
        if match is None:
            self.fail("expected a name")
        if is_bound and match[0] not in self._names:
            self.fail(f"no earlier node is named {match[0]}")
        self._position += match.end()
        return match[0]

    def _take(self, mark: str) -> bool:
        is_next = self.rest().startswith(mark)
        self._position += is_next
        return is_next

    def _open(self, bracket: str) -> bool:
        if self._depth == MAX_PATTERN_NESTING:
            self.fail(f"more than {MAX_PATTERN_NESTING} brackets are open")
        is_open = self._take(bracket)
        self._depth += is_open
        return is_open

    def _close(self, bracket: str) -> None:
        if not self._take(bracket):
            self.fail(f"expected a relation, or {bracket}")
        self._depth -= 1


def _anything(label: str) -> object:
    return True
