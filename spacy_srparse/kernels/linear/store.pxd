from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t


cdef extern from "linear/intrinsics.h" nogil:
    void srparse_prefetch(const void* address)
    int srparse_lowest_bit(uint64_t bits)
    void srparse_add_rows(const uint8_t** rows, int n_rows, size_t offset, int32_t* totals)


cdef enum:
    SPARE_COLUMNS = 68  # Room that a buffer of scores must have past n_columns.


cdef struct Lookup:  # A key, and where to look next: first in the index, then among the rows.
    uint32_t key
    uint32_t slot


cdef class WeightStore:
    cdef readonly int n_columns

    cdef void prefetch(self, const uint32_t* keys, int n_keys, Lookup* lookups) noexcept nogil
    cdef int screen(self, Lookup* lookups, int n_keys) noexcept nogil
    cdef int find(self, const uint32_t* keys, int n_keys, Lookup* lookups) noexcept nogil
    cdef void sum_all(self, const Lookup* lookups, int n_lookups, float* scores) noexcept nogil
    cdef void sum_some(
        self, const Lookup* lookups, int n_lookups, const int* columns, int n_wanted, float* scores
    ) noexcept nogil


cdef uint8_t* allocate(size_t n_bytes, list owners) except NULL
cdef int check_rows(int n_columns, keys, sizes, columns, values) except -1
