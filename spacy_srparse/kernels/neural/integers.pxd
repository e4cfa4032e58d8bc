cimport cython
from libc.stdint cimport int16_t
from libcpp.vector cimport vector


@cython.final
cdef class IntegerMatrix:
    cdef readonly int depth, width
    cdef readonly int stride  # The width, rounded up to whole panels.
    cdef const int16_t[::1] panels
    cdef const float[::1] units

    cdef int multiply(
        self, const float** rows, const float** bases, float** outputs, int n_rows, vector[int16_t]& room
    ) except -1 nogil
