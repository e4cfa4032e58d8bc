from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from .arena cimport Arena
from .features cimport N_FIELDS, View
from .sentences cimport Sentence, Sentences

cdef enum:  # Fields that every system's nodes have. The rest are the system's own.
    LABEL = 0
    HEAD = 1  # The head word's position.
    TAG = 2  # The tag that the parse gave the head word.
    FIRST = 3  # The first word's position.
    LAST = 4

cdef enum:  # Registers of a configuration. The rest are the system's own.
    POSITION = 0  # The next word to shift.
    STEP = 1  # Moves made so far.

cdef enum:
    UNSCORED = -1  # The phase of a state whose one move is not worth a lookup, and scores 0.
    ABSENT = -1000  # Every field of a node that is not there.
    CHOICE_SHIFT = 16  # A move's code is its column, plus a shifted word's lattice rank << CHOICE_SHIFT.
    COLUMN_MASK = (1 << CHOICE_SHIFT) - 1


cdef struct Node:  # A subtree, and a cell of the stack that all states share. Never changed once made.
    int32_t fields[N_FIELDS]
    const Node* left  # No pointer is NULL: they end at the system's `nothing`, which points at itself.
    const Node* right
    const Node* below


cdef struct Configuration:
    const Node* top
    const Node* cursor  # A second node, for the systems that need one.
    int32_t registers[N_FIELDS]


cdef enum Effect:  # What a move does to the stack, which is all that state merging needs to know.
    PUSH
    REPLACE
    POP


cdef struct Move:
    int32_t code
    Effect effect
    float tag_score  # The lattice's score for the tag that a shift takes.
    float score  # The scorer's, without the tag's.


cdef struct Analysis:  # A finished tree. Its nodes are the words, then any phrases, children first.
    vector[int32_t] ranks  # Of each word's tag in the lattice.
    vector[int32_t] labels  # Of the phrases; in a dependency tree, of the words.
    vector[int32_t] parents  # -1 at the root.
    vector[int32_t] head_children  # One a phrase.


cdef class TransitionSystem:
    cdef readonly tuple n_columns  # Actions in each of one or two phases, which have separate weights.
    cdef readonly int n_actions  # The most in any phase.
    cdef readonly int n_addresses, n_tags
    cdef readonly bint can_merge  # Whether moves look no deeper than a view shows, and pop one node at most.
    cdef Node nothing

    cdef Configuration start(self) noexcept nogil
    cdef bint is_final(self, const Configuration* state, const Sentence* sentence) noexcept nogil
    cdef int phase(self, const Configuration* state) noexcept nogil
    cdef int legal_moves(
        self, const Configuration* state, const Sentence* sentence, Move* moves
    ) noexcept nogil
    cdef bint is_possible(
        self, const Configuration* state, const Sentence* sentence, int32_t code
    ) noexcept nogil
    cdef int apply(
        self, Configuration* state, const Node* below, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil
    cdef void look(self, const Configuration* state, View* view) noexcept nogil
    cdef int write_tree(self, const Node* top, const Sentence* sentence, Analysis* analysis) except -1 nogil

    cdef int check(self, Sentences sentences) except -1
    cdef int max_moves(self, const Sentence* sentence) noexcept nogil
    cdef int shifts(
        self, const Configuration* state, const Sentence* sentence, int column, Move* moves
    ) noexcept nogil
    cdef bint can_shift(self, const Configuration* state, const Sentence* sentence, int32_t code) noexcept nogil
    cdef Node* push_word(
        self, Configuration* state, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except NULL nogil
    cdef int follow(
        self,
        const int32_t* codes,
        Py_ssize_t n_codes,
        const Sentence* sentence,
        Arena[Node]& nodes,
        vector[Configuration]& path,
    ) except -1 nogil
    cdef Configuration _after(
        self, Sentences sentences, Py_ssize_t index, const int32_t[::1] derivation, Arena[Node]& nodes
    ) except *
