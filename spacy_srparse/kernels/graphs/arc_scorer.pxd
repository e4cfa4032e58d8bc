cimport cython
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from ..linear.store cimport WeightStore
from ..search.features cimport Features, Template
from ..search.sentences cimport Sentence, Sentences
from .spanning_trees cimport Siblings


@cython.final
cdef class Part:
    cdef Features features
    cdef WeightStore weights
    cdef vector[Template] active
    cdef vector[float] scores

    cdef int extract(
        self, const Sentence* sentence, int head, int sibling, int dependent, uint32_t* keys
    ) noexcept nogil
    cdef const float* score(self, const Sentence* sentence, int head, int sibling, int dependent) noexcept nogil


@cython.final
cdef class ArcScorer(Siblings):
    cdef Part arc, sibling, label
    cdef bint is_projective, has_siblings
    cdef Sentence sentence
    cdef vector[float] arcs, sibling_scores
    cdef vector[int] heads, labels

    cdef int check(self, Sentences sentences, Py_ssize_t start, Py_ssize_t stop) except -1
    cdef int score_arcs(self, Sentence sentence) except -1 nogil
    cdef int find_heads(self) except -1 nogil
    cdef int best_label(self, int head, int dependent) noexcept nogil


cdef int beyond(int sibling, int dependent) noexcept nogil
