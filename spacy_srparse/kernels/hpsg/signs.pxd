cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from .structures cimport Structures

cdef enum:  # A move is one of these, then a schema, then a shift of a lexical entry.
    LAST_RESORT = 0
    FIRST_SCHEMA = 1

cdef enum:
    MAX_SCHEMATA = 62
    N_ROLES = 5  # ARG1 to ARG4, and MODARG.
    N_SYMBOLS = 2  # A coarse and a fine name for a sign, for the classifier.


cdef struct Schema:
    int32_t structure
    int32_t mother, head, non_head  # Nodes of the structure. A unary schema's non_head is FAILED.
    bint head_is_left
    int32_t group[3]  # The indices of a coordination and of its two conjuncts, or FAILED.


cdef struct Entry:
    int32_t sign
    int32_t own  # The index that stands for the word, or FAILED if the word is looked through.
    int32_t roles[N_ROLES]


cdef struct Choices:  # What the schemata make of one sign, or of two.
    uint64_t applicable  # A bit for each schema.
    int32_t first  # Where the mothers start in `mothers`: one for each schema.


cdef struct Summary:
    int32_t symbols[N_SYMBOLS]
    bint is_sentential


@cython.final
cdef class Signs:
    cdef readonly Structures store
    cdef readonly bint by_default
    cdef vector[Schema] schemata
    cdef vector[Entry] entries
    cdef int first_shift, root
    cdef vector[vector[vector[int32_t]]] symbol_paths
    cdef unordered_map[uint64_t, Choices] choices
    cdef vector[int32_t] mothers
    cdef vector[Summary] summaries  # By sign.
    cdef int left_offset, right_offset  # Of the daughters in the workspace, after `apply`.

    cdef int apply(self, int schema, int left, int right) except -2 nogil
    cdef int choose(self, int left, int right, Choices* found) except -1 nogil
    cdef int mother(self, int schema, int left, int right) except -2 nogil
    cdef int summarise(self) except -1 nogil
