"""The arc-standard system (Huang, Jiang and Liu 2009, table 1), with labels.

    shift     S, w|Q      =>  S|w, Q      for each tag that the lattice offers w
    reduceL   S|s1|s0, Q  =>  S|s0, Q     s1 depends on s0
    reduceR   S|s1|s0, Q  =>  S|s1, Q     s0 depends on s1
"""

cimport cython
from libc.stdint cimport int32_t

from ..search.arena cimport Arena
from ..search.features cimport View
from ..search.sentences cimport Sentence
from ..search.system cimport COLUMN_MASK, REPLACE, STEP, TAG, Configuration, Move, Node
from .arcs cimport LEFT, PENDING, RIGHT, SHIFT, ArcSystem, show_dependents

ADDRESSES = (
    "state", "s0", "s1", "s2", "s3",
    "s0.lc", "s0.lc2", "s0.rc", "s0.rc2", "s0.rc.rc", "s1.lc", "s1.lc2", "s1.rc", "s1.rc2", "s1.rc.rc",
)


@cython.final
cdef class ArcStandard(ArcSystem):
    def __cinit__(self, *tables):
        self.n_addresses, self.can_merge = len(ADDRESSES), True

    cdef int legal_moves(self, const Configuration* state, const Sentence* sentence, Move* moves) noexcept nogil:
        cdef int count, pending = state.registers[PENDING]
        cdef const Node* s0 = state.top
        if state.registers[STEP] & 1 == 0:
            count = self.shifts(state, sentence, SHIFT, moves)
            if s0.below == &self.nothing:
                return count
            moves[count], moves[count + 1] = Move(LEFT, REPLACE, 0, 0), Move(RIGHT, REPLACE, 0, 0)
            return count + 2
        if pending == LEFT:
            return self.labels(s0.fields[TAG], s0.below.fields[TAG], LEFT, True, moves)
        if pending == RIGHT:
            return self.labels(s0.below.fields[TAG], s0.fields[TAG], RIGHT, True, moves)
        moves[0] = Move(0, REPLACE, 0, 0)
        return 1

    cdef bint is_possible(self, const Configuration* state, const Sentence* sentence, int32_t code) noexcept nogil:
        if state.registers[STEP] & 1:
            return code == 0 if state.registers[PENDING] == SHIFT else self.is_label(code, state.registers[PENDING])
        if code & COLUMN_MASK == SHIFT:
            return self.can_shift(state, sentence, code)
        return code <= RIGHT and state.top.below != &self.nothing

    cdef int apply(
        self, Configuration* state, const Node* below, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil:
        cdef Node* node
        if state.registers[STEP] & 1 == 0:
            state.registers[PENDING] = code & COLUMN_MASK
            if state.registers[PENDING] != SHIFT:
                return 0
            self.word(state, code, sentence, nodes)
        elif state.registers[PENDING] == SHIFT:
            return 0
        else:
            if state.registers[PENDING] == LEFT:
                node = self.attach(state.top, below, code >> 1, nodes)
            else:
                node = self.attach(below, state.top, code >> 1, nodes)
            node.below = below.below
            state.top = node
            state.registers[PENDING] = SHIFT
        self.compare_with_translation(state, state.top.below, state.top, sentence)
        return 0

    cdef void look(self, const Configuration* state, View* view) noexcept nogil:
        cdef const Node* s1 = state.top.below
        view.nodes[0] = &state.registers[0]
        view.nodes[1] = &state.top.fields[0]
        view.nodes[2] = &s1.fields[0]
        view.nodes[3] = &s1.below.fields[0]
        view.nodes[4] = &s1.below.below.fields[0]
        show_dependents(state.top, &view.nodes[5])
        show_dependents(s1, &view.nodes[10])
