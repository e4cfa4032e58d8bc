cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from ..linear.store cimport WeightStore
from ..search.features cimport MAX_FEATURES, N_FIELDS, Features, Template
from ..search.sentences cimport Sentence, Sentences
from .guide cimport Guide
from .signs cimport Signs

cdef enum:  # The classifier's two questions.
    ACTION = 0  # Its columns are SHIFT, FINISH, then the schemata.
    ENTRY = 1  # Its columns are the lexical entries.

cdef enum:
    SHIFT = 0
    FINISH = 1
    FIRST_REDUCE = 2
    GIVE_UP = -1  # The last resort. It has no column, since it has no rival.

cdef enum:  # The fields that templates can read of the sign on top of a state's stack.
    NEXT = 0  # The queue's position, which is also the end of the phrase.
    START = 1
    HEAD = 2
    TAG = 3
    LEXICAL_ENTRY = 4
    SYMBOL = 5
    VALENCE = 6
    RULE = 7
    LEFT_HEAD = 8  # The head of the left daughter, whichever daughter is the head.
    EARLIER_RULE = 9  # The rule that made the head daughter.


cdef struct State:  # Its stack is its own sign on top of the stack of `below`. State 0 is the empty stack.
    int32_t fields[N_FIELDS]
    int32_t sign, below, head_daughter, non_head_daughter
    int32_t previous, move, rank  # How it was reached. `rank` is the shifted tag's, in the lattice.
    int32_t n_moves, n_unary
    bint is_finished
    double score  # The logarithm of the product of its actions' probabilities.


cdef struct Option:
    int32_t column
    int32_t detail  # A schema's mother, or the rank of an entry's tag.
    float score  # A log-probability, once scored.


@cython.final
cdef class Actions:
    cdef Signs signs
    cdef Features action_features, entry_features
    cdef WeightStore action_weights, entry_weights
    cdef vector[vector[int32_t]] entry_lists  # Those of the tags, then those of frequent words.
    cdef unordered_map[uint64_t, int32_t] word_lists
    cdef int n_tags
    cdef float tag_weight
    cdef Guide guide
    cdef float guide_weight  # What a move that the guide advises gains, before the scores become probabilities.
    cdef Sentence sentence
    cdef vector[State] states
    cdef vector[float] scores
    cdef vector[int] columns
    cdef vector[char] is_offered
    cdef uint32_t keys[MAX_FEATURES]

    cdef int check(self, Sentences sentences) except -1
    cdef int begin(self, Sentence sentence) except -1 nogil
    cdef int list_actions(self, int state, vector[Option]& options) except -1 nogil
    cdef int list_entries(self, int state, vector[Option]& options) except -1 nogil
    cdef int weigh(self, int question, int state, vector[Option]& options, const vector[Template]* only) except -1 nogil
    cdef int shift(self, int state, Option entry, double score) except -1 nogil
    cdef int act(self, int state, Option action, double score) except -1 nogil

    cdef void _favour_action(self, const State* top, vector[Option]& options) noexcept nogil
    cdef int _favour_entry(self, int entry, vector[Option]& options) except -1 nogil
    cdef int _push(self, State* new, int previous, int move, double score) except -1 nogil


cdef int best_option(const vector[Option]& options) noexcept nogil
