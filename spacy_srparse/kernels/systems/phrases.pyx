"""What the phrase-structure systems share: a binarised grammar, its nodes, and the way back to a tree."""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

import numpy as np

from ..search.arena cimport Arena
from ..search.system cimport CHOICE_SHIFT, FIRST, HEAD, LABEL, LAST, POP, REPLACE, TAG

# The templates' names for a node's fields, and for the words that it points at.
FIELDS = {"c": LABEL, "t": TAG, "first.t": FIRST_TAG, "last.t": LAST_TAG, "rule": RULE}
POINTERS = {"": (HEAD, 0), "first": (FIRST, 0), "last": (LAST, 0), "before": (FIRST, -1), "after": (LAST, 1)}


cdef extern from "linear/intrinsics.h" nogil:
    int srparse_lowest_bit(uint64_t bits)


cdef struct Visit:
    const Node* node
    int parent  # Among the phrases found so far.
    bint is_head


cdef class PhraseSystem(TransitionSystem):
    """`chains` gives each symbol's labels. Tables are [symbol, rule]."""

    def __init__(self, int n_tags, chains, int root_label, binary, unary, left_allows, right_allows, child_allows):
        n_symbols = len(chains)
        binary, unary = np.array(binary, np.int32).reshape(-1, 2), np.array(unary, np.int32)
        if n_tags < 1 or not all([n_tags <= symbol < n_symbols for symbol in [*binary[:, 0], *unary]]):
            raise ValueError("a rule builds an unknown symbol")
        if not (binary[:, 0] > n_tags).any():
            raise ValueError("the grammar has no rule that completes a phrase")
        if not np.shape(left_allows) == np.shape(right_allows) == (n_symbols, len(binary)):
            raise ValueError("the grammar's binary tables are inconsistent")
        if np.shape(child_allows) != (n_symbols, len(unary)):
            raise ValueError("the grammar's unary table is inconsistent")
        self.root_label, self.binary, self.unary = root_label, binary, unary
        self.left_allows, self.right_allows = _as_bits(left_allows), _as_bits(right_allows)
        self.chain_bounds, self.chain_labels = _flatten(chains)
        self.unary_bounds, self.unary_rules = _flatten([np.flatnonzero(row) for row in child_allows])
        self.n_tags = self.temporary = n_tags

    def replace_for_lone_word(self, int replaced, int replacing):
        if not 0 <= replacing < self.unary.shape[0]:
            raise ValueError("there is no such unary rule")
        self.replaced_rule, self.replacing_rule = replaced, replacing

    cdef int applied_rule(self, int rule, const Sentence* sentence) noexcept nogil:
        return self.replacing_rule if sentence.length == 1 and rule == self.replaced_rule else rule

    cdef int reduces(
        self, const Node* left, const Node* right, bint may_be_temporary, int first_column, Move* moves
    ) noexcept nogil:
        """List the rules under which the treebank has shown each of the two in its place."""
        cdef int i, rule, count = 0
        cdef uint64_t rules
        for i in range(self.left_allows.shape[1]):
            rules = self.left_allows[left.fields[LABEL], i] & self.right_allows[right.fields[LABEL], i]
            while rules:
                rule = 64 * i + srparse_lowest_bit(rules)
                rules &= rules - 1
                moves[count] = Move(first_column + rule, POP, 0, 0)
                count += may_be_temporary | (self.binary[rule, 0] != self.temporary)
        return count

    cdef int any_reduces(self, int first_column, Move* moves) noexcept nogil:
        """List every rule that completes a phrase: the way out when the treebank licenses nothing."""
        cdef int rule, count = 0
        for rule in range(self.binary.shape[0]):
            if self.binary[rule, 0] != self.temporary:
                moves[count] = Move(first_column + rule, POP, 0, 0)
                count += 1
        return count

    cdef int unaries(self, const Node* child, int first_column, Move* moves) noexcept nogil:
        cdef int i, start = self.unary_bounds[child.fields[LABEL]]
        cdef int count = self.unary_bounds[child.fields[LABEL] + 1] - start
        for i in range(count):
            moves[i] = Move(first_column + self.unary_rules[start + i], REPLACE, 0, 0)
        return count

    cdef int shift(
        self, Configuration* state, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil:
        cdef Node* word = self.push_word(state, code, sentence, nodes)
        word.fields[FIRST_TAG] = word.fields[LAST_TAG] = word.fields[TAG]
        word.fields[RULE] = code >> CHOICE_SHIFT  # A word has no children, and `write_tree` needs the rank.
        return 0

    cdef Node* combine(self, const Node* left, const Node* right, int rule, Arena[Node]& nodes) except NULL nogil:
        """A new node over two. The caller says what lies below it."""
        cdef const Node* head = right if self.binary[rule, 1] else left
        cdef const Node* first = left if left.fields[FIRST] < right.fields[FIRST] else right
        cdef const Node* last = right if left.fields[LAST] < right.fields[LAST] else left
        nodes.push_back(head[0])
        cdef Node* node = &nodes.back()
        node.left, node.right = left, right
        node.fields[LABEL] = self.binary[rule, 0]
        node.fields[FIRST], node.fields[FIRST_TAG] = first.fields[FIRST], first.fields[FIRST_TAG]
        node.fields[LAST], node.fields[LAST_TAG] = last.fields[LAST], last.fields[LAST_TAG]
        node.fields[RULE] = _join(
            left.fields[RULE if left.fields[LABEL] == self.temporary else LABEL],
            right.fields[RULE if right.fields[LABEL] == self.temporary else LABEL],
        )
        return node

    cdef Node* project(self, const Node* child, int rule, Arena[Node]& nodes) except NULL nogil:
        """A new node over one, which becomes its `left`."""
        nodes.push_back(child[0])
        cdef Node* node = &nodes.back()
        node.left, node.right = child, &self.nothing
        node.fields[LABEL] = self.unary[rule]
        node.fields[RULE] = _join(child.fields[LABEL], -1)
        return node

    cdef int write_tree(self, const Node* top, const Sentence* sentence, Analysis* analysis) except -1 nogil:
        """Undo binarisation: splice out temporary nodes, unfold chains, and put one root on top."""
        cdef vector[Visit] waiting
        cdef vector[int32_t] labels, parents, heads  # Of the phrases, parents first. A word w is -w - 1.
        cdef Visit visit
        cdef const Node* node
        cdef int i, symbol, n_words = sentence.length, last
        cdef bint heads_left
        analysis.labels.clear()
        analysis.head_children.clear()
        analysis.ranks.assign(n_words, 0)
        analysis.parents.assign(n_words, 0)
        labels.push_back(self.root_label)
        parents.push_back(-1)
        heads.push_back(0)
        waiting.push_back(Visit(top, 0, True))
        while not waiting.empty():
            visit = waiting.back()
            waiting.pop_back()
            node, symbol = visit.node, visit.node.fields[LABEL]
            if node.left == &self.nothing:
                analysis.ranks[node.fields[HEAD]] = node.fields[RULE]
                analysis.parents[node.fields[HEAD]] = visit.parent
                if visit.is_head:
                    heads[visit.parent] = -node.fields[HEAD] - 1
                continue
            for i in range(self.chain_bounds[symbol], self.chain_bounds[symbol + 1]):
                if self.chain_labels[i] != self.root_label:
                    if visit.is_head:
                        heads[visit.parent] = labels.size()
                    labels.push_back(self.chain_labels[i])
                    parents.push_back(visit.parent)
                    heads.push_back(0)
                    visit.parent, visit.is_head = labels.size() - 1, True
            heads_left = node.left.fields[HEAD] == node.fields[HEAD]
            waiting.push_back(Visit(node.left, visit.parent, visit.is_head and heads_left))
            if node.right != &self.nothing:
                waiting.push_back(Visit(node.right, visit.parent, visit.is_head and not heads_left))
        last = n_words + labels.size() - 1
        for i in range(n_words):
            analysis.parents[i] = last - analysis.parents[i]
        for i in range(<int>labels.size() - 1, -1, -1):
            analysis.labels.push_back(labels[i])
            analysis.parents.push_back(last - parents[i] if i else -1)
            analysis.head_children.push_back(last - heads[i] if heads[i] >= 0 else -heads[i] - 1)
        return 0


cdef inline int32_t _join(uint32_t left, uint32_t right) noexcept nogil:
    cdef uint32_t mixed = (left + 1) * 0x9E3779B1U
    return <int32_t>(((mixed ^ (mixed >> 15)) + right) * 0x85EBCA6BU)


cdef _as_bits(table):
    padded = np.pad(np.asarray(table, bool), [(0, 0), (0, -np.shape(table)[1] % 64)])
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view("<u8").astype(np.uint64)


cdef tuple _flatten(rows):
    bounds = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return bounds, np.array([item for row in rows for item in row], np.int32)
