"""Arc-standard with a swap (Nivre 2009), which reorders the words so that crossing arcs can be built.

    shift     S, b|B      =>  S|b, B
    reduceL   S|s1|s0, B  =>  S|s0, B       s1 depends on s0
    reduceR   S|s1|s0, B  =>  S|s1, B       s0 depends on s1
    swap      S|s1|s0, B  =>  S|s0, s1|B    if s1's word comes before s0's in the sentence

B is the swapped nodes, a list that starts at the cursor, and then the unread words. Derivations differ in
length, so a whole tree idles, by shifting nothing.
"""

cimport cython
from libc.stdint cimport int32_t

from ..search.arena cimport Arena
from ..search.features cimport View
from ..search.sentences cimport Sentence
from ..search.system cimport (
    COLUMN_MASK, FIRST, HEAD, LAST, POSITION, REPLACE, TAG, UNSCORED, Configuration, Move, Node
)
from .arcs cimport LEFT, PENDING, RIGHT, SHIFT, ArcSystem, show_dependents

cdef enum:
    SWAP = 3  # The column that is arc-eager's REDUCE.
    SWAPS_A_WORD = 4  # The search swaps no more often than this for each word read, which keeps it linear.

cdef enum:  # Registers.
    IS_SECOND_STEP = 3
    N_SWAPS = 8
    N_SWAPPED = 9  # Nodes in B.
    IS_WHOLE = 10
    IS_DONE = 11  # It has idled once, so every derivation ends in that move.

ADDRESSES = (
    "state", "s0", "s1", "s2", "s3",
    "s0.lc", "s0.lc2", "s0.rc", "s0.rc2", "s0.rc.rc", "s1.lc", "s1.lc2", "s1.rc", "s1.rc2", "s1.rc.rc",
    "s2.lc", "s2.rc", "b0", "b1", "b0.lc", "b0.rc",
)
SWAP_COLUMN, SWAPPED_REGISTER, WHOLE_REGISTER = SWAP, N_SWAPPED, IS_WHOLE


@cython.final
cdef class ArcSwap(ArcSystem):
    def __cinit__(self, *tables):
        self.n_addresses = len(ADDRESSES)

    cdef bint is_final(self, const Configuration* state, const Sentence* sentence) noexcept nogil:
        return state.registers[IS_DONE]

    cdef int phase(self, const Configuration* state) noexcept nogil:
        if not state.registers[IS_SECOND_STEP]:
            return 0
        return 1 if _is_arc(state.registers[PENDING]) else UNSCORED

    cdef int legal_moves(self, const Configuration* state, const Sentence* sentence, Move* moves) noexcept nogil:
        cdef int count = 1
        cdef const Node* head
        cdef const Node* dependent
        moves[0] = Move(SHIFT, REPLACE, 0, 0)
        if state.registers[IS_SECOND_STEP]:
            if not _is_arc(state.registers[PENDING]):
                return 1
            head, dependent = _head(state), _dependent(state)
            return self.labels(head.fields[TAG], dependent.fields[TAG], _direction(state), False, moves)
        if state.registers[IS_WHOLE]:
            return 1
        if state.cursor == &self.nothing:
            count = self.shifts(state, sentence, SHIFT, moves)
        if state.top.below == &self.nothing:
            return count
        moves[count], moves[count + 1] = Move(LEFT, REPLACE, 0, 0), Move(RIGHT, REPLACE, 0, 0)
        moves[count + 2] = Move(SWAP, REPLACE, 0, 0)
        return count + 2 + (_is_in_order(state) and state.registers[N_SWAPS] < SWAPS_A_WORD * state.registers[POSITION])

    cdef bint is_possible(self, const Configuration* state, const Sentence* sentence, int32_t code) noexcept nogil:
        if state.registers[IS_SECOND_STEP]:
            return self.is_label(code, _direction(state)) if _is_arc(state.registers[PENDING]) else code == 0
        if code & COLUMN_MASK != SHIFT:
            return state.top.below != &self.nothing and (_is_arc(code) or (code == SWAP and _is_in_order(state)))
        if state.cursor != &self.nothing or state.registers[IS_WHOLE]:
            return code == SHIFT
        return self.can_shift(state, sentence, code)

    cdef int apply(
        self, Configuration* state, const Node* below, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil:
        state.registers[IS_SECOND_STEP] = not state.registers[IS_SECOND_STEP]
        if not state.registers[IS_SECOND_STEP]:
            if _is_arc(state.registers[PENDING]):
                self._reduce(state, code >> 1, nodes)
            state.registers[IS_DONE] = state.registers[IS_WHOLE]
            state.registers[IS_WHOLE] = (
                state.registers[POSITION] == sentence.length
                and state.cursor == &self.nothing
                and state.top.below == &self.nothing
            )
        else:
            state.registers[PENDING] = code & COLUMN_MASK
            if code == SWAP:
                state.cursor = _copy_onto(below, state.cursor, nodes)
                state.top = _copy_onto(state.top, below.below, nodes)
                state.registers[N_SWAPS] += 1
                state.registers[N_SWAPPED] += 1
            elif _is_arc(code) or state.registers[IS_WHOLE]:
                return 0
            elif state.cursor != &self.nothing:
                state.top = _copy_onto(state.cursor, state.top, nodes)
                state.cursor = state.cursor.below
                state.registers[N_SWAPPED] -= 1
            else:
                self.word(state, code, sentence, nodes)
        self.compare_with_translation(state, state.top.below, state.top, sentence)
        return 0

    cdef int _reduce(self, Configuration* state, int label, Arena[Node]& nodes) except -1 nogil:
        cdef const Node* s0 = state.top
        cdef Node* node = self.attach(_head(state), _dependent(state), label, nodes)
        node.fields[FIRST] = min(s0.fields[FIRST], s0.below.fields[FIRST])
        node.fields[LAST] = max(s0.fields[LAST], s0.below.fields[LAST])
        node.below = s0.below.below
        state.top = node
        return 0

    cdef void look(self, const Configuration* state, View* view) noexcept nogil:
        cdef const Node* s1 = state.top.below
        cdef const Node* node = state.top
        cdef int depth
        view.nodes[0] = &state.registers[0]
        for depth in range(4):
            view.nodes[1 + depth] = &node.fields[0]
            node = node.below
        show_dependents(state.top, &view.nodes[5])
        show_dependents(s1, &view.nodes[10])
        view.nodes[15] = &s1.below.left.fields[0]
        view.nodes[16] = &s1.below.right.fields[0]
        view.nodes[17] = &state.cursor.fields[0]
        view.nodes[18] = &state.cursor.below.fields[0]
        view.nodes[19] = &state.cursor.left.fields[0]
        view.nodes[20] = &state.cursor.right.fields[0]


cdef inline bint _is_arc(int32_t code) noexcept nogil:
    return code == LEFT or code == RIGHT


cdef inline bint _is_in_order(const Configuration* state) noexcept nogil:
    return state.top.below.fields[HEAD] < state.top.fields[HEAD]


cdef inline const Node* _head(const Configuration* state) noexcept nogil:
    return state.top if state.registers[PENDING] == LEFT else state.top.below


cdef inline const Node* _dependent(const Configuration* state) noexcept nogil:
    return state.top.below if state.registers[PENDING] == LEFT else state.top


cdef inline int _direction(const Configuration* state) noexcept nogil:
    """Of the pending arc in the sentence, which is what its label depends on."""
    return LEFT if _dependent(state).fields[HEAD] < _head(state).fields[HEAD] else RIGHT


cdef inline Node* _copy_onto(const Node* node, const Node* below, Arena[Node]& nodes) except NULL nogil:
    nodes.push_back(node[0])
    cdef Node* copy = &nodes.back()
    copy.below = below
    return copy
