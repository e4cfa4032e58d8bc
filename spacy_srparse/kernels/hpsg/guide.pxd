cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from .signs cimport Signs

cdef enum:  # Advice that is no schema.
    NO_REDUCE = -1
    ANY_BINARY = -2


cdef struct Reduce:
    int32_t schema
    int32_t start, mother_start  # The first words of the top sign, before and after. Alike if the schema is unary.


@cython.final
cdef class Guide:
    cdef vector[int32_t] entries  # One a word, or -1 for one that the lexicon lacks. None in an unguided sentence.
    cdef vector[Reduce] reduces
    cdef vector[int32_t] bounds  # The reduces that follow word i are from bounds[i] to bounds[i + 1].

    cdef int read(self, const vector[int32_t]& moves, Signs signs, int n_words) except -1
    cdef int advice(self, int start, int last_word, int n_unary) noexcept nogil
