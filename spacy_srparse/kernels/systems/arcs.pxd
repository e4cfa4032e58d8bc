from libc.stdint cimport int32_t, uint8_t

from ..search.arena cimport Arena
from ..search.sentences cimport Sentence
from ..search.system cimport Configuration, Move, Node, TransitionSystem

# A node is a word with its dependents. LABEL is that of the arc to its head, once it has one. `left` and
# `right` are its outermost dependents, and a dependent's `below` is the next one inwards.
cdef enum:
    RANK = 5
    LEFT_COUNT = 6
    RIGHT_COUNT = 7
    LEFT_LABELS = 8  # A hash of the set of labels on that side.
    RIGHT_LABELS = 9
    LINKS_BEFORE = 10  # The least and the greatest of these attributes among its words.
    LINKS_THROUGH = 11

cdef enum:  # Registers.
    PENDING = 2  # The structural move whose label comes next.
    HEADLESS = 3  # Arc-eager: words on the stack that have no head.
    CONTIGUITY = 4  # The bilingual paper's c(s1, s0), or 0 where no links tell.
    RIGHT_CONTIGUITY = 5  # Its cR(s0, q0).
    TARGET_DISTANCE = 6  # Between the translations of s1 and s0.
    NEXT_TARGET_DISTANCE = 7  # Between those of s0 and q0.

cdef enum:  # Columns of the structural phase. Those of the label phase are 2 * label + side.
    SHIFT = 0
    LEFT = 1
    RIGHT = 2
    REDUCE = 3


cdef class ArcSystem(TransitionSystem):
    cdef int n_labels
    cdef const uint8_t[:, ::1] head_allows, dependent_allows  # [tag, label column]

    cdef int labels(self, int head_tag, int dependent_tag, int direction, bint pops, Move* moves) noexcept nogil
    cdef bint is_label(self, int32_t code, int direction) noexcept nogil
    cdef Node* word(
        self, Configuration* state, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except NULL nogil
    cdef Node* attach(self, const Node* head, const Node* dependent, int label, Arena[Node]& nodes) except NULL nogil
    cdef void compare_with_translation(
        self, Configuration* state, const Node* s1, const Node* s0, const Sentence* sentence
    ) noexcept nogil


cdef inline void show_dependents(const Node* head, const int32_t** addresses) noexcept nogil:
    """The addresses lc, lc2, rc, rc2 and rc.rc."""
    addresses[0] = &head.left.fields[0]
    addresses[1] = &head.left.below.fields[0]
    addresses[2] = &head.right.fields[0]
    addresses[3] = &head.right.below.fields[0]
    addresses[4] = &head.right.right.fields[0]
