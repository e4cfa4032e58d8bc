cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from .features cimport Features, Template, View
from .sentences cimport Sentence, Sentences
from .store cimport Lookup, WeightStore
from .system cimport Configuration, Move, TransitionSystem


cdef struct Query:  # One state, and the moves to be scored from it.
    View view
    int phase
    int n_moves
    Move* moves


cdef inline void ask(
    TransitionSystem system, const Configuration* state, const Sentence* sentence, Move* room, Query* query
) noexcept nogil:
    query.moves, query.n_moves = room, system.legal_moves(state, sentence, room)
    query.phase = system.phase(state)
    system.look(state, &query.view)


cdef class Scorer:
    cdef public float tag_weight  # What a unit of the lattice's log-probability is worth.

    cdef int check(self, TransitionSystem system, Sentences sentences) except -1
    cdef int begin(self, const Sentence* sentence) except -1 nogil
    cdef int score(self, Query* queries, int n_queries) except -1 nogil


@cython.final
cdef class Phase:
    cdef int index
    cdef Features features
    cdef WeightStore weights
    cdef vector[Template] active  # All templates, less those dropped for this sentence in training.
    cdef bint is_recording
    cdef vector[uint32_t] recorded
    cdef vector[Lookup] lookups
    cdef vector[int] n_lookups, columns
    cdef vector[float] sums

    cdef int score(self, Query* queries, int n_queries, const Sentence* sentence) except -1 nogil


@cython.final
cdef class SparseScorer(Scorer):
    cdef Phase first, second  # `second` is None in a system of one phase.
    cdef const Sentence* sentence

    cdef int drop_templates(self, float dropout, uint64_t seed) except -1 nogil
    cdef size_t max_keys(self) noexcept nogil
    cdef int extract(self, const View* view, int phase, uint32_t* keys) noexcept nogil
