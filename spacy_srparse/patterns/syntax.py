"""From a pattern's text to its parts. docs/patterns.md has the language.

pattern    node relations ('|' node relations)*
relations  conjuncts ('|' conjuncts)*
conjuncts  ('&'? ('!'* | '?') (relation | '[' relations ']' | '(' relations ')'))+
relation   OPERATOR node | CHAIN between node | '<...' '{' (pattern (';' pattern)*)? '}'
node       '(' pattern ')' | '!'? '@'? ('=' NAME | (labels | '~' NAME) ('=' NAME)?)
labels     LABEL ('|' LABEL)* ('#' GROUP '%' NAME)*
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NoReturn

from ..errors import PatternError
from ..formats.treebanks.ptb import escape, unescape
from ..limits import MAX_PATTERN_NESTING
from ..trees.heads import basic_category
from .java_regex import compile_regex
from .matching import (
    VARIABLE,
    Condition,
    NodePattern,
    all_of,
    any_of,
    captured,
    has_children,
    is_root,
    labelled_like,
    named,
    negated,
    optional,
    related,
)
from .relations import Relation, chain, find_relation, nth_child

_OPERATOR = re.compile(
    r"""(?:<<<|>>>|[<>])-?\d+ | (?P<chain>[<>.,])\+(?=\s*[(\[/!]) | <\.\.\. | <<< | >>> | == | <=
      | (?:<<?|>>?) (?:[,`:#] | -(?![A-Z]+-))?  # In <-LRB- the hyphen is the label's.
      | \$(?:\+\+?|--?|\.\.?|,,?)? | \.\.? | ,,? | : | %""",
    re.VERBOSE,
)
_BEFORE_OPERATOR = re.compile(r"[\s!?(]*")
# A regular expression and its flag, a quotation, or a plain label, which may end in $ as PRP$ does.
_LABEL = re.compile(
    r'/((?:\\.|[^\\/])*)/(i\b)?|"((?:\\.|[^\\"])*)"|([^\s()\[\]/|@!#%&=?<>~.,$:;{}"]+(?:\$(?![^\s()\]|=;}]))?)'
)
_GROUP = re.compile(r"#\s*(\d{1,6})\s*%")
_NAME = re.compile(r"[^\W\d][\w-]*")
_ROOT = "_ROOT_"

# Gives the regular expression's match, or any true value for another kind of label.
LabelTest = Callable[[str], Any]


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
        self._names: list[str] = []  # With the variables, in the order in which they are bound.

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
        rest = _BEFORE_OPERATOR.sub("", self.rest()[skip:], count=1)
        return rest.startswith("[") or _OPERATOR.match(rest) is not None

    def _condition(self) -> Condition:
        n_names, n_negations = len(self._names), 0
        while self._take("!"):
            n_negations += 1
        is_optional = not n_negations and self._take("?")
        if self._open("["):
            condition = self._relations()
            self._close("]")
        elif self._open("("):
            condition = self._relations()
            self._close(")")
        elif self._take("<..."):
            condition = self._children()
        else:
            condition = related(self._relation(), self._node())
        if n_negations:
            del self._names[n_names:]
            return negated(condition) if n_negations % 2 else negated(negated(condition))
        return optional(condition) if is_optional else condition

    def _children(self) -> Condition:
        if not self._open("{"):
            self.fail("expected the children in braces, as in <... { DT ; NN }")
        children = [] if self.rest().startswith("}") else [self.pattern()]
        while self._take(";"):
            children.append(self.pattern())
        self._close("}")
        each = (related(nth_child(number), child) for number, child in enumerate(children, 1))
        return all_of([has_children(len(children)), *each])

    def _relation(self) -> Relation:
        operator = _OPERATOR.match(self.rest())
        if operator is None:
            self.fail("expected a relation, such as <")
        relation = find_relation(operator["chain"] or operator[0])
        if relation is None:
            self.fail(f"the operator {operator[0]} is not supported")
        self._position += operator.end()
        if not operator["chain"]:
            return relation
        if self._open("["):
            between = self.pattern()
            self._close("]")
        else:
            between = self._node()
        return chain(relation, lambda nodes, node: any(True for _ in between(nodes, node, {})))

    def _node(self) -> NodePattern:
        if self._open("("):
            pattern = self.pattern()
            self._close(")")
            return pattern
        n_names = len(self._names)
        is_negated = self._take("!")
        part = basic_category if self._take("@") else str
        if self._take("="):
            node = NodePattern(_anything, [named(self._name(is_bound=True))], True)
        elif self._take("~"):
            node = NodePattern(_anything, [labelled_like(self._name(is_bound=True), part)], True)
        else:
            node = self._labels(part)
        fits, conditions = node.fits, list(node.conditions)
        if is_negated and conditions:
            fits, conditions = _anything, [negated(node)]
        elif is_negated:
            fits = lambda label: not node.fits(label)  # noqa: E731
        if not self.rest().startswith("==") and self._take("="):
            self._names.append(self._name(is_bound=False))
            conditions.append(named(self._names[-1]))
        return NodePattern(fits, conditions, len(self._names) == n_names)

    def _labels(self, part: Callable[[str], str]) -> NodePattern:
        labels = [self._label()]
        # `A|B` are two labels. In `A < B | C < D`, the spaces make two patterns.
        while self._text.startswith("|", self._position) and not self._starts_relation(1):
            self._take("|")
            labels.append(self._label())

        @lru_cache(maxsize=1 << 14)
        def fits(label: str) -> Any:
            return next(filter(None, (test(part(label)) for test, _ in labels if test)), None)

        def capture(group: int) -> Callable[[str], str | None]:
            """As in Tregex, every group of a plain label is the whole of it."""
            return lambda label: part(label) if fits(label) is True else fits(label)[group]

        conditions = []
        while self.rest().startswith("#"):
            group = _GROUP.match(self.rest())
            if group is None:
                self.fail("expected a group's number and a variable, as in /(.*)/#1%name")
            if any(n_groups is not None and n_groups < int(group[1]) for _, n_groups in labels):
                self.fail(f"the regular expression has no group {group[1]}")
            self._position += group.end()
            variable = self._name(is_bound=False)
            self._names.append(VARIABLE + variable)
            conditions.append(captured(variable, capture(int(group[1]))))
        node = NodePattern(fits, conditions, not conditions)
        if all(test for test, _ in labels):
            return node
        return NodePattern(_anything, [any_of([is_root, node])], not conditions)

    def _label(self) -> tuple[LabelTest | None, int | None]:
        """The test, or None for the root; and a regular expression's number of groups."""
        match = _LABEL.match(self.rest())
        if match is None:
            self.fail('expected a label, __, /a regular expression/, or a label in quotes such as ","')
        try:
            expression = match[1] is not None and compile_regex(match[1], bool(match[2]))
        except ValueError as error:
            self.fail(f"bad regular expression: {error}")
        self._position += match.end()
        if expression and "RB-" in match[1]:  # It spells a bracket as treebanks do, and the word is "(".
            return (
                lambda label: expression.search(label) or expression.search(escape(label)),
                expression.groups,
            )
        if expression:
            return expression.search, expression.groups
        if match[4] == _ROOT:
            return None, None
        label = match[4] or re.sub(r"\\(.)", r"\1", match[3])
        return _anything if match[4] == "__" else {label, unescape(label)}.__contains__, None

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
        self._position += is_next * len(mark)
        return is_next

    def _open(self, bracket: str) -> bool:
        is_open = self._take(bracket)
        if is_open and self._depth == MAX_PATTERN_NESTING:
            self.fail(f"more than {MAX_PATTERN_NESTING} brackets are open")
        self._depth += is_open
        return is_open

    def _close(self, bracket: str) -> None:
        if not self._take(bracket):
            self.fail(f"expected a relation, or {bracket}")
        self._depth -= 1


def _anything(label: str) -> object:
    return True
