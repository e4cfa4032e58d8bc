cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t

from .store cimport Lookup, WeightStore

cdef enum:
    INLINE = 4  # Entries that fit in a slot. A longer row is stored dense.


cdef struct Slot:  # 32 bytes, so that most features cost one cache line.
    uint32_t key  # 0 marks an empty slot.
    uint32_t row  # Index of the dense row, or 0 while the entries are inline.
    uint16_t columns[INLINE]  # Unused entry i points at the spare column n_columns + i.
    float values[INLINE]


cdef struct Cell:  # One parameter. Valid until the next call that may add one.
    float* weight
    float* memory  # What the learner keeps beside the weight: a total, or squared gradients.


@cython.final
cdef class Weights(WeightStore):
    cdef size_t n_buckets, n_features, row_capacity, n_rows
    cdef uint64_t* prints  # One a bucket of slots: a byte of each key, or 0.
    cdef Slot* slots
    cdef float* rows
    cdef float* slot_memory  # INLINE a slot.
    cdef float* row_memory
    cdef object slot_buffers, row_buffers  # Own the arrays above.

    cdef void expect(self, uint32_t key) noexcept nogil
    cdef bint contains(self, uint32_t key) noexcept nogil
    cdef int locate(self, uint32_t key, int column, Cell* cell) except -1 nogil

    cdef Slot* _find(self, uint32_t key) noexcept nogil
    cdef Slot* _claim(self, uint32_t key) noexcept nogil
    cdef int _scatter(
        self, const Lookup* lookups, int n_lookups, float* scores, const float** dense
    ) noexcept nogil
    cdef int _make_dense(self, Slot* slot) except -1 nogil
    cdef void _clear_inline(self, Slot* slot) noexcept nogil
    cdef int _resize_slots(self, size_t n_buckets) except -1
    cdef int _resize_rows(self, size_t capacity) except -1
