from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from .beam cimport BeamSearch, State
from .sentences cimport Sentence
from .system cimport Configuration


cdef int best_derivation(const State* state, vector[int32_t]& codes) except -1 nogil
cdef float tag_score(const Sentence* sentence, const Configuration* state, int32_t code) noexcept nogil
cdef int extend_prefixes(
    BeamSearch search, vector[int32_t]& codes, vector[Configuration]& path, vector[double]& prefixes
) except -1 nogil
