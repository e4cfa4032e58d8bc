from .features cimport View
from .sentences cimport Sentence, Sentences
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
