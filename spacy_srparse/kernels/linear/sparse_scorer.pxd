cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from ..search.features cimport Features, Template, View
from ..search.scorer cimport Query, Scorer
from ..search.sentences cimport Sentence
from .store cimport Lookup, WeightStore


@cython.final
cdef class Phase:
    cdef int index
    cdef Features features
    cdef WeightStore weights
    cdef vector[Template] active  # All templates, less those dropped for this sentence in training.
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
