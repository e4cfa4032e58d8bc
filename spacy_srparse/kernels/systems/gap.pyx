"""The shift-reduce system with GAP (Coavoux and Crabbé 2017): a stack S, a deque D and a buffer B.

    SHIFT       S, D, b0|B      =>  S|D, [b0], B
    UNARY(X)    S, [d0], B      =>  S, [X], B
    REDUCE(X)   S|s0, D|d0, B   =>  S|D, [X], B      headed on s0 or on d0
    GAP         S|s0, D, B      =>  S, s0|D, B
    IDLE        ends a derivation, and pads it to the length of the others in the beam

S and D are one linked list that states share: d0 is its top, and the cursor marks s0. GAP only moves the
cursor, and a reduce copies just the cells that were gapped over.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t

import numpy as np

from ..search.arena cimport Arena
from ..search.features cimport View
from ..search.sentences cimport Sentence
from ..search.system cimport COLUMN_MASK, LABEL, POSITION, REPLACE, Configuration, Move, Node
from .phrases cimport RULE, PhraseSystem

cdef enum:  # Columns. The binary rules follow, then the unary ones.
    SHIFT = 0
    GAP = 1
    IDLE = 2
    FIRST_RULE = 3

cdef enum:  # Registers.
    GAPS = 2  # Since the last shift or reduce: the deque holds one more.
    N_COMPLETE = 3  # Nodes in S and D that are not temporary.
    IS_DONE = 4

ADDRESSES = (
    "state", "d0", "d1", "d2", "s0", "s1", "s2", "s3", "d0.lc", "d0.rc", "s0.lc", "s0.rc", "s1.lc", "s1.rc"
)

COLUMNS = (SHIFT, GAP, IDLE, FIRST_RULE)
REGISTERS = {"gaps": GAPS}


@cython.final
cdef class Gap(PhraseSystem):
    """`max_gaps` caps the gaps in a row, which keeps parsing linear."""

    cdef int max_gaps, first_unary
    cdef const uint8_t[:, ::1] can_combine  # [s0's symbol, d0's symbol]
    cdef const uint8_t[::1] builds_root  # By binary rule.

    def __init__(self, n_tags, chains, root_label, binary, unary, left_allows, right_allows, child_allows, max_gaps):
        super().__init__(n_tags, chains, root_label, binary, unary, left_allows, right_allows, child_allows)
        self.max_gaps, self.first_unary = max_gaps, FIRST_RULE + len(binary)
        pairs = np.asarray(left_allows, np.float32) @ np.asarray(right_allows, np.float32).T
        self.can_combine = np.ascontiguousarray(pairs > 0).view(np.uint8)
        self.builds_root = np.array([root_label in chains[symbol] for symbol, _ in binary], np.uint8)
        self.n_actions = self.first_unary + len(unary)
        self.n_columns, self.n_addresses = (self.n_actions,), len(ADDRESSES)

    cdef bint is_final(self, const Configuration* state, const Sentence* sentence) noexcept nogil:
        return state.registers[IS_DONE]

    cdef int legal_moves(self, const Configuration* state, const Sentence* sentence, Move* moves) noexcept nogil:
        cdef int count = 0
        cdef bint is_whole = state.registers[POSITION] == sentence.length and state.cursor == &self.nothing
        if is_whole and self.wraps_lone_word and sentence.length == 1 and not state.registers[IS_DONE]:
            count = self._unaries(state.top, moves)
            if count:
                return count
        if is_whole:
            moves[0], count = Move(IDLE, REPLACE, 0, 0), 1
        if state.registers[IS_DONE]:
            return count
        if state.registers[GAPS] == 0:  # Only a gap or a reduce follows a gap.
            count += self.shifts(state, sentence, SHIFT, moves + count)
            if state.top != &self.nothing:
                count += self._unaries(state.top, moves + count)
        if state.cursor != &self.nothing:
            count += self._reduces(state, sentence, moves + count)
            if self._can_gap(state):
                moves[count] = Move(GAP, REPLACE, 0, 0)
                count += 1
        return count if count else self.any_reduces(FIRST_RULE, moves)

    cdef inline int _unaries(self, const Node* d0, Move* moves) noexcept nogil:
        """A chain is one move, so no unary follows another."""
        if d0.left != &self.nothing and d0.right == &self.nothing:
            return 0
        return self.unaries(d0, self.first_unary, moves)

    cdef int _reduces(self, const Configuration* state, const Sentence* sentence, Move* moves) noexcept nogil:
        """The root comes last only, and a temporary node must leave a complete one to be its sister."""
        cdef bint has_words = state.registers[POSITION] < sentence.length
        cdef bint is_last = not has_words and state.top.below.below == &self.nothing
        cdef int others = state.registers[N_COMPLETE] - self._is_complete(state.top) - self._is_complete(state.cursor)
        cdef int i, count = 0
        for i in range(self.reduces(state.cursor, state.top, has_words or others > 0, FIRST_RULE, moves)):
            moves[count] = moves[i]
            count += is_last or not self.builds_root[moves[i].code - FIRST_RULE]
        return count

    cdef bint _can_gap(self, const Configuration* state) noexcept nogil:
        """Whether something within reach could be reduced with d0."""
        cdef const Node* deeper = state.cursor.below
        cdef int reach = self.max_gaps - state.registers[GAPS]
        while reach > 0 and deeper != &self.nothing:
            if self.can_combine[deeper.fields[LABEL], state.top.fields[LABEL]]:
                return True
            deeper, reach = deeper.below, reach - 1
        return False

    cdef inline bint _is_complete(self, const Node* node) noexcept nogil:
        return node.fields[LABEL] != self.temporary

    cdef bint is_possible(self, const Configuration* state, const Sentence* sentence, int32_t code) noexcept nogil:
        if code & COLUMN_MASK == SHIFT:
            return state.registers[GAPS] == 0 and self.can_shift(state, sentence, code)
        if code == IDLE:
            return state.registers[POSITION] == sentence.length and state.cursor == &self.nothing
        if code == GAP:
            return state.cursor.below != &self.nothing
        if code < self.first_unary:
            return state.cursor != &self.nothing
        return code < self.n_actions and state.top != &self.nothing

    cdef int apply(
        self, Configuration* state, const Node* below, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil:
        if code & COLUMN_MASK == SHIFT:
            state.cursor = state.top
            state.registers[N_COMPLETE] += 1
            self.shift(state, code, sentence, nodes)
        elif code == IDLE:
            state.registers[IS_DONE] = True
        elif code == GAP:
            state.cursor = state.cursor.below
            state.registers[GAPS] += 1
        elif code < self.first_unary:
            self._reduce(state, code - FIRST_RULE, nodes)
        else:
            state.top = self.project(state.top, self.applied_rule(code - self.first_unary, sentence), nodes)
        return 0

    cdef int _reduce(self, Configuration* state, int rule, Arena[Node]& nodes) except -1 nogil:
        cdef Node* node = self.combine(state.cursor, state.top, rule, nodes)
        cdef Node* cell = node
        node.below = state.top.below
        if state.registers[GAPS]:
            node.fields[RULE] = ~node.fields[RULE]  # So that templates can tell a reduce over a gap.
        while cell.below != state.cursor:
            nodes.push_back(cell.below[0])
            cell.below = &nodes.back()
            cell = &nodes.back()
        cell.below = state.cursor.below
        state.registers[N_COMPLETE] += (
            self._is_complete(node) - self._is_complete(state.top) - self._is_complete(state.cursor)
        )
        state.top, state.cursor = node, node.below
        state.registers[GAPS] = 0
        return 0

    cdef void look(self, const Configuration* state, View* view) noexcept nogil:
        cdef const Node* d0 = state.top
        cdef const Node* s0 = state.cursor
        cdef const Node* s1 = s0.below
        view.nodes[0] = &state.registers[0]
        view.nodes[1] = &d0.fields[0]
        view.nodes[2] = view.nodes[3] = &self.nothing.fields[0]
        if state.registers[GAPS] > 0:
            view.nodes[2] = &d0.below.fields[0]
        if state.registers[GAPS] > 1:
            view.nodes[3] = &d0.below.below.fields[0]
        view.nodes[4] = &s0.fields[0]
        view.nodes[5] = &s1.fields[0]
        view.nodes[6] = &s1.below.fields[0]
        view.nodes[7] = &s1.below.below.fields[0]
        view.nodes[8] = &d0.left.fields[0]
        view.nodes[9] = &d0.right.fields[0]
        view.nodes[10] = &s0.left.fields[0]
        view.nodes[11] = &s0.right.fields[0]
        view.nodes[12] = &s1.left.fields[0]
        view.nodes[13] = &s1.right.fields[0]
