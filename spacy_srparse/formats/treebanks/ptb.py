"""Penn Treebank brackets: `(ROOT (S (NP (NNS Owls)) (VP (VBP hoot))))`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import count

from ...errors import FormatError
from ...limits import MAX_NESTING, MAX_SENTENCE_WORDS
from ...trees.tree import ROOT, Tree

ROOT_LABELS = frozenset({ROOT, "TOP", "VROOT", "S1"})
UNKNOWN_TAG = "XX"

# Only ASCII white space separates tokens: treebanks keep no-break spaces inside words.
# The groups are a leaf's tag and word, or else a closing bracket, an opening one with its label, or a word.
_TOKEN = re.compile(r"\(([^\s()]*)\s+([^\s()]+)\s*\)|(\)|\(?[^\s()]+|\()", re.ASCII)
_COMMENT = re.compile(r"\s*(?:#|%%|;;|//|\*x\*|<[^()]*>\s*$)")
_ROOT_LABEL = "|".join(sorted(ROOT_LABELS))
_ROOT_OPENING = re.compile(rf"\s*\(\s*(?:(?:{_ROOT_LABEL})\s*)?(?:\(|$)")

# What tells the first line of data, even a damaged one, from a header with parentheses in its prose.
_CAPITALS = r"[A-Z][-=$|+A-Z0-9]*"
_LEAF = r"\([^\s()]*\s+[^\s()]+\s*\)"
_OPENING = r"\(\s*(?:[^\s()]+\s*)?"
# The cases, in order: open brackets up to a leaf or the line's end; two open brackets; a lone leaf;
# a phrase over a leaf, anywhere; a label, and later a leaf that ends a phrase.
_DATA_LINE = re.compile(
    rf"""^\s*(?:{_OPENING})+(?:$|{_LEAF}\s*(?:[()]|$))
       | ^\s*\(\s*(?:{_CAPITALS}\s*)?\((?![cC]\))
       | ^\s*\({_CAPITALS}\s+[^\s()]+[\s)]*$
       | \({_CAPITALS}\s*\({_CAPITALS}\s+[^\s()]+\)
       | ^\s*\(?{_CAPITALS}\s.*\((?:{_CAPITALS}|[.,:])\s+[^\s()]+\)\s*\)""",
    re.VERBOSE,
)
_TREE_START = re.compile(
    rf"\s*(?:(?:{_OPENING})+(?:{_LEAF}|\(\s*[^\s()]+\s+[^\s()]+\s*\))\s*(?:[()]|$)"
    rf"|\(\s*(?:{_ROOT_LABEL})\s*\()"
)

_GLANCE = 1 << 14  # Characters that these are tried on.

_BRACKET_OF_NAME = {"LRB": "(", "RRB": ")", "LSB": "[", "RSB": "]", "LCB": "{", "RCB": "}"}
_ESCAPE = re.compile(r"-([LR][RSC]B)-|-U\+([0-9A-F]{4})-")
_UNWRITABLE = re.compile(r"[\s()]")


def recognise(lines: list[str]) -> bool:
    """Whether a file that starts with these lines holds Penn brackets."""
    for number, line in enumerate(lines):
        if _starts_data(line) and _TREE_START.match("\n".join(lines[number : number + 50])[:_GLANCE]):
            return True
    return False


def read(lines: Iterable[str], source: str) -> Iterator[Tree]:
    """The trees as the file has them, traces and function tags included, each under a root node."""
    # The open brackets, outermost first. One that turns out to hold a word becomes a leaf.
    stack: list[Tree] = []
    first_line = margin = word_count = 0
    in_header = True

    def damaged(cause: str) -> FormatError:
        where = f" (on line {number})" if number != first_line else ""
        return FormatError(f"{cause}{where}", source, first_line)

    for number, line in enumerate(lines, 1):
        if not stack:
            if (in_header and not _starts_data(line)) or _COMMENT.match(line):
                continue
            in_header = False
            margin = len(line) - len(line.lstrip())
        elif word_count and "(" in line[: margin + 1] and _ROOT_OPENING.match(line):
            # Only at the margin: further in, such a bracket is a slip that published treebanks have.
            raise damaged("unbalanced brackets: this tree lacks a ')' before the next one begins")
        for tag, word, token in _tokens(line):
            if not stack:
                if token and token[0] != "(":
                    raise _stray_token(token, source, number, first_line)
                first_line, word_count = number, 0
            elif stack[-1].word is not None and token != ")":
                raise damaged(f"expected ')' after the word {stack[-1].word!r}, found {token or word!r}")

            if word:
                node = Tree(tag, word=unescape(word), index=word_count)
                word_count += 1
            elif token == ")":
                node = stack.pop()
                if node.word is None and not node.children:
                    raise damaged(f"the bracket '({node.label})' holds no word")
            elif token[0] == "(":
                stack.append(Tree(token[1:], index=word_count))
                if len(stack) > MAX_NESTING or word_count > MAX_SENTENCE_WORDS:
                    raise damaged(
                        f"the tree is over {MAX_NESTING:,} deep, or has over {MAX_SENTENCE_WORDS:,} words"
                    )
                continue
            elif stack[-1].children:
                raise damaged(f"the word {token!r} has no tag, or a bracket is missing near it")
            elif stack[-1].label:
                stack[-1].word = unescape(token)
                word_count += 1
                continue
            else:
                stack[-1].label = token
                continue

            if not stack:
                yield _rooted(node, f"{source}:{first_line}")
            else:
                node.parent = stack[-1]
                stack[-1].children.append(node)
    if stack:
        raise FormatError(
            f"unbalanced brackets: the tree that starts here lacks {len(stack)} ')'", source, first_line
        )


def write(trees: Iterable[Tree]) -> Iterator[str]:
    """One tree a line."""
    for tree in trees:
        yield to_string(tree) + "\n"


def to_string(tree: Tree) -> str:
    """Any node in brackets, on one line."""
    indices = count(tree.index)

    def leaf_text(leaf: Tree) -> str:
        if leaf.index != next(indices):
            raise _unwritable(
                tree,
                f"has a gap before {leaf.word!r}, which ptb cannot hold; "
                "write it as discbracket, or convert it with --continuous",
            )
        if not leaf.word:
            raise _unwritable(tree, "has an empty word, which ptb cannot hold")
        return escape(leaf.word)

    return bracketed(tree, escape, leaf_text)


def bracketed(tree: Tree, label_text: Callable[[str], str], leaf_text: Callable[[Tree], str]) -> str:
    parts = []
    stack: list[Tree | None] = [tree]  # None stands for a closing bracket.
    while stack:
        node = stack.pop()
        if node is None:
            parts.append(")")
        elif node.word is None:
            parts.append(f" ({label_text(node.label)}")
            stack.append(None)
            stack += node.children[::-1]
        else:
            # NLTK would take a backslash and the bracket after it for a part of the word.
            padding = " " if node.word[-1:] == "\\" else ""
            parts.append(f" ({label_text(node.label) or UNKNOWN_TAG} {leaf_text(node)}{padding})")
    return "".join(parts)[1:]


def escape(text: str) -> str:
    """Round brackets become -LRB- and -RRB-, and white space its code point, such as -U+0020-."""
    return text if text.isalnum() else _UNWRITABLE.sub(_escaped, text)


def unescape(word: str) -> str:
    """Undo `escape`, and also the treebanks' names for square and curly brackets."""
    return _ESCAPE.sub(_unescaped, word) if "-" in word else word


def _escaped(match: re.Match[str]) -> str:
    return {"(": "-LRB-", ")": "-RRB-"}.get(match[0]) or f"-U+{ord(match[0]):04X}-"


def _unescaped(match: re.Match[str]) -> str:
    if match[1]:
        return _BRACKET_OF_NAME[match[1]]
    character = chr(int(match[2], 16))
    return character if character.isspace() else match[0]


def _tokens(line: str) -> Iterable[tuple[str, ...]]:
    """A whole treebank can be one line."""
    return (
        _TOKEN.findall(line) if len(line) < 1 << 16 else (each.groups("") for each in _TOKEN.finditer(line))
    )


def _starts_data(line: str) -> bool:
    return not _COMMENT.match(line) and _DATA_LINE.search(line[:_GLANCE]) is not None


def _rooted(node: Tree, source: str) -> Tree:
    if node.is_leaf or (node.label and node.label not in ROOT_LABELS):
        node = Tree(ROOT, [node])
    elif not node.label:
        only_child = node.children[0] if len(node.children) == 1 else None
        if only_child and only_child.label in ROOT_LABELS and not only_child.is_leaf:
            node = only_child
            node.parent = None
        else:
            node.label = ROOT
    node.info = {"source": source}
    return node


def _stray_token(token: str, source: str, line: int, last_tree_line: int) -> FormatError:
    cause = "unbalanced brackets: a ')' too many" if token == ")" else f"{token!r} stands outside any tree"
    context = f", after the bracket opened on line {last_tree_line}" if 0 < last_tree_line < line else ""
    return FormatError(f"{cause}{context}", source, line)


def _unwritable(tree: Tree, cause: str) -> FormatError:
    source = (tree.info or {}).get("source")
    return FormatError.at(source, f"{'the' if source else 'The'} tree {cause}")
