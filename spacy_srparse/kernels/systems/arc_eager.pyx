"""Nivre's arc-eager system (2003), with labels.

    Shift       S, w|Q      =>  S|w, Q
    Left-Arc    S|s0, w|Q   =>  S, w|Q       s0, which has no head yet, depends on w
    Right-Arc   S|s0, w|Q   =>  S|s0|w, Q    w depends on s0
    Reduce      S|s0, Q     =>  S, Q         s0 has its head

The last word is taken only when that leaves one word without a head, so every derivation ends in a tree.
The cursor is the queue's first word, with the dependents that it has so far.
"""

cimport cython
from libc.stdint cimport int32_t

from ..search.arena cimport Arena
from ..search.features cimport View
from ..search.sentences cimport Sentence
from ..search.system cimport (
    ABSENT, CHOICE_SHIFT, COLUMN_MASK, LABEL, POSITION, REPLACE, STEP, TAG, Configuration, Move, Node
)
from .arcs cimport HEADLESS, LEFT, PENDING, RANK, REDUCE, RIGHT, SHIFT, ArcSystem

ADDRESSES = ("state", "s0", "s1", "s2", "n0", "s0.lc", "s0.lc2", "s0.rc", "s0.rc2", "n0.lc", "n0.lc2")


@cython.final
cdef class ArcEager(ArcSystem):
    def __cinit__(self, *tables):
        self.n_addresses = len(ADDRESSES)

    cdef int legal_moves(self, const Configuration* state, const Sentence* sentence, Move* moves) noexcept nogil:
        cdef int column, count = 0, pending = state.registers[PENDING]
        if state.registers[STEP] & 1 == 0:
            for column in range(REDUCE + 1):
                if not self._allows(state, sentence, column):
                    continue
                if column == SHIFT or column == RIGHT:
                    count += self.shifts(state, sentence, column, moves + count)
                else:
                    moves[count] = Move(column, REPLACE, 0, 0)
                    count += 1
            return count
        if pending == LEFT:
            return self.labels(state.cursor.fields[TAG], state.top.fields[TAG], LEFT, False, moves)
        if pending == RIGHT:
            return self.labels(state.top.below.fields[TAG], state.top.fields[TAG], RIGHT, False, moves)
        moves[0] = Move(0, REPLACE, 0, 0)
        return 1

    cdef bint _allows(self, const Configuration* state, const Sentence* sentence, int column) noexcept nogil:
        cdef int waiting = sentence.length - state.registers[POSITION]
        cdef bint has_head = state.top.fields[LABEL] != ABSENT
        if column == REDUCE:
            return has_head
        if column == SHIFT:
            return waiting > 1 or (waiting == 1 and state.top == &self.nothing)
        if waiting == 0 or state.top == &self.nothing:
            return False
        return not has_head if column == LEFT else waiting > 1 or state.registers[HEADLESS] == 1

    cdef bint is_possible(self, const Configuration* state, const Sentence* sentence, int32_t code) noexcept nogil:
        cdef int column = code & COLUMN_MASK, pending = state.registers[PENDING]
        if state.registers[STEP] & 1:
            return self.is_label(code, pending) if pending == LEFT or pending == RIGHT else code == 0
        if column > REDUCE or not self._allows(state, sentence, column):
            return False
        return self.can_shift(state, sentence, code) if column == SHIFT or column == RIGHT else code == column

    cdef int apply(
        self, Configuration* state, const Node* below, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil:
        cdef Node* node
        if state.registers[STEP] & 1 == 0:
            state.registers[PENDING] = code & COLUMN_MASK
            if code == REDUCE:
                state.top = self.attach(below, state.top, state.top.fields[LABEL], nodes)
            elif code != LEFT:
                self._push(state, code, sentence, nodes)
        elif state.registers[PENDING] == LEFT:
            state.cursor = self.attach(state.cursor, state.top, code >> 1, nodes)
            state.top = below
            state.registers[HEADLESS] -= 1
        elif state.registers[PENDING] == RIGHT:
            nodes.push_back(state.top[0])
            node = &nodes.back()
            node.fields[LABEL] = code >> 1
            state.top = node
        self.compare_with_translation(state, state.top.below, state.top, sentence)
        return 0

    cdef int _push(
        self, Configuration* state, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil:
        cdef Node* node = self.word(state, code, sentence, nodes)
        cdef const Node* below = node.below
        cdef int32_t tag = node.fields[TAG]
        cdef Configuration ahead
        if state.cursor != &self.nothing:
            node[0] = state.cursor[0]
            node.below, node.fields[TAG], node.fields[RANK] = below, tag, code >> CHOICE_SHIFT
        state.registers[HEADLESS] += code & COLUMN_MASK == SHIFT
        state.cursor = &self.nothing
        if state.registers[POSITION] < sentence.length:
            ahead = state[0]
            state.cursor = self.word(&ahead, SHIFT, sentence, nodes)
        return 0

    cdef void look(self, const Configuration* state, View* view) noexcept nogil:
        cdef const Node* s0 = state.top
        view.nodes[0] = &state.registers[0]
        view.nodes[1] = &s0.fields[0]
        view.nodes[2] = &s0.below.fields[0]
        view.nodes[3] = &s0.below.below.fields[0]
        view.nodes[4] = &state.cursor.fields[0]
        view.nodes[5] = &s0.left.fields[0]
        view.nodes[6] = &s0.left.below.fields[0]
        view.nodes[7] = &s0.right.fields[0]
        view.nodes[8] = &s0.right.below.fields[0]
        view.nodes[9] = &state.cursor.left.fields[0]
        view.nodes[10] = &state.cursor.left.below.fields[0]
