cimport cython
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector


cdef struct Change:
    uint32_t key
    int32_t column
    int32_t phase  # Which table.
    float amount


@cython.final
cdef class Updates:
    cdef vector[Change] changes
    cdef vector[double] tag_changes  # One a sentence.
    cdef readonly int n_mistakes


@cython.final
cdef class Tally:
    cdef vector[Change] entries

    cdef int clear(self, size_t n_changes) except -1 nogil
    cdef void add(self, const uint32_t* keys, int n_keys, int column, int phase, float amount) noexcept nogil
    cdef double squared_norm(self) noexcept nogil
    cdef int hand_over(self, double scale, Updates updates) except -1 nogil
