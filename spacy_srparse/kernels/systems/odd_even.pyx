"""The odd-even system of Mi and Huang (2015), figure 1, in which every parse of n words takes 4n - 2 steps.

    even step   sh     S, (t, w)|Q    =>  S|t(w), Q          for each tag t that the lattice offers w
                re^x   S|s1|s0, Q     =>  S|x(s1, s0), Q     headed on s1 or on s0
    odd step    un^x   S|s0, Q        =>  S|x(s0), Q
                st     S|s0, Q        =>  S|s0, Q

The paper splits a state on the tag of the last word in sight, four ahead. Here a word's tag is chosen when
it is shifted, and templates see the queue through the tagger's best guesses. That is as accurate, and
spends no room in the beam on choices that nothing has yet told apart.
"""

cimport cython
from libc.stdint cimport int32_t

from ..search.arena cimport Arena
from ..search.features cimport View
from ..search.sentences cimport Sentence
from ..search.system cimport COLUMN_MASK, LABEL, REPLACE, STEP, UNSCORED, Configuration, Move, Node
from .phrases cimport PhraseSystem

cdef enum:  # Columns.
    SH = 0
    ST = 0
    FIRST_RULE = 1

ADDRESSES = ("state", "s0", "s1", "s2", "s3", "s0.lc", "s0.rc", "s1.lc", "s1.rc")
COLUMNS = (SH, ST, FIRST_RULE)


@cython.final
cdef class OddEven(PhraseSystem):
    def __init__(self, *grammar):
        super().__init__(*grammar)
        self.n_columns = (FIRST_RULE + self.binary.shape[0], FIRST_RULE + self.unary.shape[0])
        self.n_actions, self.n_addresses, self.can_merge = max(self.n_columns), len(ADDRESSES), True

    cdef bint is_final(self, const Configuration* state, const Sentence* sentence) noexcept nogil:
        return state.registers[STEP] == 4 * sentence.length - 2

    cdef int phase(self, const Configuration* state) noexcept nogil:
        cdef int symbol = state.top.fields[LABEL]
        if _is_odd(state) and self.unary_bounds[symbol] == self.unary_bounds[symbol + 1]:
            return UNSCORED
        return _is_odd(state)

    cdef int legal_moves(self, const Configuration* state, const Sentence* sentence, Move* moves) noexcept nogil:
        cdef const Node* s1 = state.top.below
        cdef int count
        if _is_odd(state):
            if self.wraps_lone_word and sentence.length == 1 and self.phase(state) != UNSCORED:
                return self.unaries(state.top, FIRST_RULE, moves)
            moves[0] = Move(ST, REPLACE, 0, 0)
            return 1 + self.unaries(state.top, FIRST_RULE, moves + 1)
        count = self.shifts(state, sentence, SH, moves)
        if s1 != &self.nothing:
            # The last reduce must complete its phrase.
            count += self.reduces(s1, state.top, count > 0 or s1.below != &self.nothing, FIRST_RULE, moves + count)
        return count if count else self.any_reduces(FIRST_RULE, moves)

    cdef bint is_possible(self, const Configuration* state, const Sentence* sentence, int32_t code) noexcept nogil:
        if _is_odd(state):
            return code < FIRST_RULE + self.unary.shape[0]
        if code & COLUMN_MASK == SH:
            return self.can_shift(state, sentence, code)
        return code < FIRST_RULE + self.binary.shape[0] and state.top.below != &self.nothing

    cdef int apply(
        self, Configuration* state, const Node* below, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil:
        cdef Node* node
        if _is_odd(state):
            if code != ST:
                state.top = self.project(state.top, self.applied_rule(code - FIRST_RULE, sentence), nodes)
        elif code & COLUMN_MASK == SH:
            self.shift(state, code, sentence, nodes)
        else:
            node = self.combine(below, state.top, code - FIRST_RULE, nodes)
            node.below = below.below
            state.top = node
        return 0

    cdef void look(self, const Configuration* state, View* view) noexcept nogil:
        cdef const Node* s0 = state.top
        cdef const Node* s1 = s0.below
        view.nodes[0] = &state.registers[0]
        view.nodes[1] = &s0.fields[0]
        view.nodes[2] = &s1.fields[0]
        view.nodes[3] = &s1.below.fields[0]
        view.nodes[4] = &s1.below.below.fields[0]
        view.nodes[5] = &s0.left.fields[0]
        view.nodes[6] = &s0.right.fields[0]
        view.nodes[7] = &s1.left.fields[0]
        view.nodes[8] = &s1.right.fields[0]


cdef inline bint _is_odd(const Configuration* state) noexcept nogil:
    return state.registers[STEP] & 1
