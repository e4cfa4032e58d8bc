cimport cython
from libc.stdint cimport int32_t, uint32_t


cdef struct Sentence:
    int length
    Py_ssize_t start  # Its first word's place in the batch.
    int n_attributes
    const uint32_t* attributes  # [length, n_attributes]: what templates can read of each word.
    int max_tags
    const int32_t* tags  # [length, max_tags]: the lattice, best first, padded with -1.
    const float* tag_scores  # [length, max_tags]: log-probabilities less that of the word's best tag.


@cython.final
cdef class Sentences:
    cdef const int32_t[::1] bounds
    cdef const uint32_t[:, ::1] attributes
    cdef const int32_t[:, ::1] tags
    cdef const float[:, ::1] tag_scores
    cdef readonly int n_words, n_attributes, n_tags

    cdef Sentence get(self, Py_ssize_t index) noexcept nogil
    cdef int check_range(self, Py_ssize_t start, Py_ssize_t stop) except -1
