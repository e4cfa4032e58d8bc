"""A store that notes the keys that it is asked for, so that a benchmark can time lookups apart from the search."""

from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

import numpy as np

from .store cimport Lookup, WeightStore


cdef class KeyRecorder(WeightStore):
    """Answers as `weights` does. Unlike other stores, it is for one thread."""

    cdef WeightStore weights
    cdef vector[uint32_t] recorded

    def __cinit__(self, int n_columns, WeightStore weights not None):
        if n_columns != weights.n_columns:
            raise ValueError("the weights have another number of columns")
        self.weights = weights

    def keys(self):
        return np.frombuffer((<char*>self.recorded.data())[:4 * self.recorded.size()], np.uint32)

    cdef void prefetch(self, const uint32_t* keys, int n_keys, Lookup* lookups) noexcept nogil:
        self.recorded.insert(self.recorded.end(), keys, keys + n_keys)
        self.weights.prefetch(keys, n_keys, lookups)

    cdef int screen(self, Lookup* lookups, int n_keys) noexcept nogil:
        return self.weights.screen(lookups, n_keys)

    cdef void sum_all(self, const Lookup* lookups, int n_lookups, float* scores) noexcept nogil:
        self.weights.sum_all(lookups, n_lookups, scores)

    cdef void sum_some(
        self, const Lookup* lookups, int n_lookups, const int* columns, int n_wanted, float* scores
    ) noexcept nogil:
        self.weights.sum_some(lookups, n_lookups, columns, n_wanted, scores)
