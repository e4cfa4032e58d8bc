"""Penn Treebank brackets: `(ROOT (S (NP (NNS Owls)) (VP (VBP hoot))))`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, islice, takewhile, tee

from ...errors import FormatError
from ...limits import MAX_NESTING, MAX_SENTENCE_WORDS
from ...trees.tree import ROOT, Tree
from ..notices import Skipped
from . import dialects
from .functions import label_with_functions

ROOT_LABELS = frozenset({ROOT, "TOP", "VROOT", "S1"})
UNKNOWN_TAG = "XX"
FAILED_PARSE = "(())"

# Only ASCII white space separates tokens: treebanks keep no-break spaces inside words.
# The groups are a leaf's tag and word, or else a closing bracket, an opening one with its label, or a word.
_TOKEN = re.compile(r"\(([^\s()]*)\s+([^\s()]+)\s*\)|(\)|\(?[^\s()]+|\()", re.ASCII)
_COMMENT = re.compile(r"\s*(?:#|%%|;;|//|\*x\*|<[^()]*>\s*$)")
_ROOT_LABEL = "|".join(sorted(ROOT_LABELS))
_COMMENT_BLOCKS = {"/*": "*/", "/~*": "*~/"}  # CorpusSearch's.
_FAILURE = re.compile(rf"\s*\(\s*(?:(?:{_ROOT_LABEL})\s*)?(?:\(\s*\)\s*)?\)\s*$")
_ESCAPED_BRACKET = re.compile(r"\\([()])")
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

# A remark in prose, such as "(see (Smith 1990))".
_REMARK = re.compile(rf"\s*\((?:[A-Z]?[a-z]+|[a-z.]+)\s*(?:{_LEAF}\s*){{1,2}}\)\s*$")
_RUN_OF_WORDS = re.compile(r"(?:\s[^\s()]+){5}|\)\s*[^\s()]+\s+[^\s()]")

_GLANCE = 1 << 14  # Characters that these are tried on.

_BRACKET_OF_NAME = {"LRB": "(", "RRB": ")", "LSB": "[", "RSB": "]", "LCB": "{", "RCB": "}"}
_ESCAPE = re.compile(r"-([LR][RSC]B)-|-U\+([0-9A-F]{4})-")
_UNWRITABLE = re.compile(r"[\s()]")


def recognise(lines: list[str]) -> bool:
    """Whether a file that starts with these lines holds Penn brackets."""
    for number, line in enumerate(lines):
        is_start = _starts_data(line) and not _REMARK.match(line)
        if is_start and _TREE_START.match("\n".join(lines[number : number + 50])[:_GLANCE]):
            return True
    return False


def starts_with_tree(lines: list[str]) -> bool:
    """A wider test than `recognise`, which takes in the dialects."""
    first = next((number for number, line in enumerate(lines) if line.strip()), None)
    if first is None or not _starts_data(lines[first]) or _REMARK.match(lines[first]):
        return False
    try:
        return len(next(read(lines[first:], "")).leaves()) != 1
    except FormatError:
        return False


def is_data(line: str) -> bool:
    """Whether a line, on its own, looks like a part of a tree."""
    tree = line[:_GLANCE].partition(")\t")[0]
    return (line[0] in "()" or _starts_data(line)) and not _RUN_OF_WORDS.search(tree)


def without_comment_blocks(lines: Iterable[str], source: str = "") -> Iterator[str]:
    """Their lines become blank, so that the others keep their numbers."""
    ending, first_line = None, 0
    for number, line in enumerate(lines, 1):
        if ending is None and line[:1] == "/":
            ending = next((end for start, end in _COMMENT_BLOCKS.items() if line.startswith(start)), None)
            first_line = number
        if ending is not None:
            _, found, line = line.partition(ending)
            ending = None if found else ending
        yield line
    if ending is not None and source:
        raise FormatError(f"the comment that starts here lacks its {ending}", source, first_line)


def read(lines: Iterable[str], source: str) -> Iterator[Tree]:
    """The trees as the file has them, traces and function tags included, each under a root node.

    Another parser's failure, `(())`, is a root without children.
    """
    has_lemmas = is_historical = False
    for node, line, loose, has_annotations in _outermost_brackets(lines, source):
        try:
            has_lemmas = dialects.settle_loose_words(node, loose, has_lemmas) if loose else has_lemmas
        except FormatError as error:
            raise FormatError(str(error), source, line) from None
        if has_annotations:
            dialects.read_annotated_labels(node)
        root = _rooted(node)
        root.info = {**(root.info or {}), "source": f"{source}:{line}"}
        if root.children and (name := dialects.sentence_id(root)):
            root.info["id"], is_historical = name, True
        is_historical = is_historical or dialects.has_historical_clauses(root)
        if is_historical or has_lemmas:
            dialects.mark_empty_elements(root, is_historical)
        yield root


def _outermost_brackets(lines: Iterable[str], source: str) -> Iterator[tuple[Tree, int, set[Tree], bool]]:
    """Each with its first line, its words that have no `(TAG word)` of their own, and whether it may have `##`."""
    stack: list[Tree] = []  # The open brackets, outermost first.
    loose: set[Tree] = set()
    first_line = margin = word_count = annotated_line = 0
    header: Skipped | None = Skipped(source, "line", "above the first tree")

    def damaged(cause: str) -> FormatError:
        where = f" (on line {number})" if number != first_line else ""
        return FormatError(f"{cause}{where}", source, first_line)

    (numbered,) = tee(enumerate(without_comment_blocks(lines, source), 1), 1)
    for number, line in numbered:
        if not stack:
            if _COMMENT.match(line) or not line.strip():
                continue
            if header is not None:
                if not _starts_data(line):
                    header.add(number)
                    continue
                header.report()
                header = None
            margin = len(line) - len(line.lstrip())
            if len(line) < 40 and _FAILURE.match(line):
                yield Tree(ROOT), number, set(), False
                continue
        elif word_count and "(" in line[: margin + 1] and _ROOT_OPENING.match(line):
            # Only at the margin: further in, such a bracket is a slip that published treebanks have.
            raise damaged("unbalanced brackets: this tree lacks a ')' before the next one begins")
        if "\\" in line and _ESCAPED_BRACKET.search(line):
            line = _with_nltk_escapes(line, len(stack), margin, tee(numbered)[1])
        if "##" in line:
            annotated_line = number
        for tag, word, token in _tokens(line):
            if not stack:
                if token and token[0] != "(":
                    raise _stray_token(token, source, number, first_line)
                first_line, word_count, loose = number, 0, set()

            if word:
                node = _leaf(tag, word, word_count) if "-" in word else Tree(tag, word=word, index=word_count)
                word_count += 1
            elif token == ")":
                node = stack.pop()
                if not node.children:
                    if not node.label or any(map(str.isalnum, node.label)):
                        raise damaged(f"the bracket '({node.label})' holds no word")
                    node.word = node.label  # Floresta writes punctuation as `(.)`.
                    word_count += 1
            elif len(stack) > MAX_NESTING or word_count > MAX_SENTENCE_WORDS:
                raise damaged(
                    f"the tree is over {MAX_NESTING:,} deep, or has over {MAX_SENTENCE_WORDS:,} words"
                )
            elif token[0] == "(":
                stack.append(Tree(token[1:], index=word_count))
                continue
            elif stack[-1].label or stack[-1].children:
                node = _leaf("", token, word_count)
                loose.add(node)
                word_count += 1
            else:
                stack[-1].label = token
                continue

            if not stack:
                yield node, first_line, loose, annotated_line >= first_line
            else:
                node.parent = stack[-1]
                stack[-1].children.append(node)
    if stack:
        raise FormatError(
            f"unbalanced brackets: the tree that starts here lacks {len(stack)} ')'", source, first_line
        )


def write(trees: Iterable[Tree]) -> Iterator[str]:
    """One tree a line, with the function tags and annotations that its nodes keep beside their labels."""
    for tree in trees:
        yield (_brackets(tree, _full_label) if tree.children or tree.is_leaf else FAILED_PARSE) + "\n"


def to_string(tree: Tree) -> str:
    """Any node in brackets, on one line."""
    return _brackets(tree, lambda node: escape(node.label))


def _full_label(node: Tree) -> str:
    return escape(label_with_functions(node) + node.info.get("annotation", "") if node.info else node.label)


def _brackets(tree: Tree, label_text: Callable[[Tree], str]) -> str:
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
        if leaf.info and unescape(leaf.info.get("written", "")) == leaf.word:
            return leaf.info["written"]
        return escape(leaf.word)

    return bracketed(tree, label_text, leaf_text)


def bracketed(tree: Tree, label_text: Callable[[Tree], str], leaf_text: Callable[[Tree], str]) -> str:
    parts = []
    stack: list[Tree | None] = [tree]  # None stands for a closing bracket.
    while stack:
        node = stack.pop()
        if node is None:
            parts.append(")")
        elif node.word is None:
            parts.append(f" ({label_text(node)}")
            stack.append(None)
            stack += node.children[::-1]
        else:
            # NLTK would take a backslash and the bracket after it for a part of the word.
            padding = " " if node.word[-1:] == "\\" else ""
            parts.append(f" ({label_text(node) or UNKNOWN_TAG} {leaf_text(node)}{padding})")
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
    return not _COMMENT.match(line) and bool(_DATA_LINE.search(line[:_GLANCE]) or _FAILURE.match(line))


def _leaf(tag: str, written: str, index: int) -> Tree:
    leaf = Tree(tag, word=unescape(written), index=index)
    if leaf.word != written and escape(leaf.word or "") != written:
        leaf.info = {"written": written}  # Such as -LCB-. EVALB compares words as they are written.
    return leaf


def _with_nltk_escapes(line: str, depth: int, margin: int, following: Iterator[tuple[int, str]]) -> str:
    """NLTK takes `\\)` for a word, and other tools for a backslash that ends a leaf. The balance tells which."""
    rest = takewhile(
        lambda each: "(" not in each[: margin + 1], (text for _, text in islice(following, 1000))
    )
    balance = depth + sum(text.count("(") - text.count(")") for text in chain([line], rest))
    if balance == 0 and "\\(" not in line:
        return line
    return _ESCAPED_BRACKET.sub(lambda match: escape(match[1]), line)


def _rooted(node: Tree) -> Tree:
    if node.is_leaf or (node.label and node.label not in ROOT_LABELS):
        node = Tree(ROOT, [node])
    elif not node.label:
        only_child = node.children[0] if len(node.children) == 1 else None
        if only_child and only_child.label in ROOT_LABELS and not only_child.is_leaf:
            node = only_child
            node.parent = None
        else:
            node.label = ROOT
    return node


def _stray_token(token: str, source: str, line: int, last_tree_line: int) -> FormatError:
    cause = "unbalanced brackets: a ')' too many" if token == ")" else f"{token!r} stands outside any tree"
    context = f", after the bracket opened on line {last_tree_line}" if 0 < last_tree_line < line else ""
    return FormatError(f"{cause}{context}", source, line)


def _unwritable(tree: Tree, cause: str) -> FormatError:
    source = (tree.info or {}).get("source")
    return FormatError.at(source, f"{'the' if source else 'The'} tree {cause}")
