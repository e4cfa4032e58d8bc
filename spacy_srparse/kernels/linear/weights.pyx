"""Weights that are being learnt: a hash table that grows, with room for the learner's own figure beside each."""

cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

import numpy as np

from ..search.features cimport MAX_FEATURES
from .store cimport allocate, check_rows, srparse_lowest_bit, srparse_prefetch

cdef enum:
    BUCKET = 8  # Slots whose keys' one-byte prints share a 64-bit word. They fill it from the low byte up.
    FULL_SHIFT = 56  # So a bucket is full when its top byte is set.


@cython.final
cdef class Weights(WeightStore):
    """No thread may read while one writes."""

    def __cinit__(self, int n_columns, size_t expected=0):
        self._resize_slots(8 + 2 * expected // 7)
        self._resize_rows(16)
        self.n_rows = 1

    def __len__(self):
        return self.n_features

    @staticmethod
    def from_rows(
        int n_columns,
        const uint32_t[::1] keys,
        const uint16_t[::1] sizes,
        const uint16_t[::1] columns,
        const float[::1] values,
    ):
        """The inverse of `to_rows`."""
        check_rows(n_columns, keys, sizes, columns, values)
        cdef Weights weights = Weights(n_columns, len(keys))
        weights._resize_rows(16 + np.count_nonzero(np.asarray(sizes) > INLINE))
        cdef Py_ssize_t feature, entry, start = 0
        cdef Cell cell
        with nogil:
            for feature in range(keys.shape[0]):
                for entry in range(start, start + sizes[feature]):
                    weights.locate(keys[feature], columns[entry], &cell)
                    cell.weight[0] = values[entry]
                start += sizes[feature]
        return weights

    def to_rows(self, float memory_share=0):
        """Keys, the number of entries of each, and the entries' columns and values.

        A value is its weight plus `memory_share` times its memory. Zeros are left out.
        """
        cdef vector[uint32_t] keys
        cdef vector[uint16_t] sizes, columns
        cdef vector[float] values
        cdef size_t index, start, offset
        cdef int entry
        cdef float value
        cdef const Slot* slot
        with nogil:
            for index in range(self.n_buckets * BUCKET):
                slot = &self.slots[index]
                if slot.key == 0:
                    continue
                start = values.size()
                offset = <size_t>slot.row * self.n_columns if slot.row else index * INLINE
                for entry in range(self.n_columns if slot.row else INLINE):
                    value = self.rows[offset + entry] if slot.row else slot.values[entry]
                    value += memory_share * (self.row_memory if slot.row else self.slot_memory)[offset + entry]
                    if value != 0:
                        columns.push_back(entry if slot.row else slot.columns[entry])
                        values.push_back(value)
                if values.size() > start:
                    keys.push_back(slot.key)
                    sizes.push_back(values.size() - start)
        return (
            _to_array(keys.data(), keys.size(), np.uint32),
            _to_array(sizes.data(), sizes.size(), np.uint16),
            _to_array(columns.data(), columns.size(), np.uint16),
            _to_array(values.data(), values.size(), np.float32),
        )

    cdef void prefetch(self, const uint32_t* keys, int n_keys, Lookup* lookups) noexcept nogil:
        cdef int i
        for i in range(n_keys):
            lookups[i] = Lookup(keys[i], bucket_of(keys[i], self.n_buckets))
            srparse_prefetch(&self.prints[lookups[i].slot])

    cdef int screen(self, Lookup* lookups, int n_keys) noexcept nogil:
        cdef const uint64_t* prints = self.prints
        cdef const Slot* slots = self.slots
        cdef size_t bucket, n_buckets = self.n_buckets
        cdef uint64_t matches
        cdef uint32_t key, slot
        cdef int i, count = 0
        for i in range(n_keys):
            key, bucket = lookups[i].key, lookups[i].slot
            matches = matching_bytes(prints[bucket], print_of(key))
            while prints[bucket] >> FULL_SHIFT and not matches:
                bucket = bucket + 1 if bucket + 1 < n_buckets else 0
                matches = matching_bytes(prints[bucket], print_of(key))
            # No branch on `matches`: whether a key is present cannot be predicted.
            slot = bucket * BUCKET + (srparse_lowest_bit(matches | (1ULL << 63)) >> 3)
            slot &= -<uint32_t>(matches != 0)
            srparse_prefetch(&slots[slot])
            lookups[count].key, lookups[count].slot = key, slot
            count += matches != 0
        return count

    cdef void sum_all(self, const Lookup* lookups, int n_lookups, float* scores) noexcept nogil:
        cdef const float* dense[MAX_FEATURES]
        cdef const float* row
        cdef int i, column, n_columns = self.n_columns
        for i in range(self._scatter(lookups, n_lookups, scores, dense)):
            row = dense[i]
            for column in range(n_columns):
                scores[column] += row[column]

    cdef void sum_some(
        self, const Lookup* lookups, int n_lookups, const int* columns, int n_wanted, float* scores
    ) noexcept nogil:
        cdef const float* dense[MAX_FEATURES]
        cdef int n_dense = self._scatter(lookups, n_lookups, scores, dense)
        cdef int i, wanted, a, b, c, d
        cdef float sum_a, sum_b, sum_c, sum_d
        # Four columns at a time, so that the additions do not wait for each other.
        for wanted in range(0, n_wanted, 4):
            a = columns[wanted]
            b = columns[min(wanted + 1, n_wanted - 1)]
            c = columns[min(wanted + 2, n_wanted - 1)]
            d = columns[min(wanted + 3, n_wanted - 1)]
            sum_a, sum_b, sum_c, sum_d = scores[a], scores[b], scores[c], scores[d]
            for i in range(n_dense):
                sum_a += dense[i][a]
                sum_b += dense[i][b]
                sum_c += dense[i][c]
                sum_d += dense[i][d]
            scores[a], scores[b], scores[c], scores[d] = sum_a, sum_b, sum_c, sum_d

    cdef void expect(self, uint32_t key) noexcept nogil:
        """Start loading what `locate` will need for this key."""
        cdef Lookup lookup
        if self.find(&key, 1, &lookup):
            srparse_prefetch(&self.slot_memory[<size_t>lookup.slot * INLINE])

    cdef bint contains(self, uint32_t key) noexcept nogil:
        return self._find(key) != NULL

    cdef int locate(self, uint32_t key, int column, Cell* cell) except -1 nogil:
        """Point `cell` at a parameter, which is added as 0 if it is new."""
        cdef Slot* slot = self._find(key)
        cdef size_t offset
        cdef int entry
        if slot == NULL:
            if self.n_features >= 5 * self.n_buckets:
                with gil:
                    self._resize_slots(self.n_buckets + self.n_buckets // 2)
            slot = self._claim(key)
            self._clear_inline(slot)
            self.n_features += 1
        if slot.row == 0:
            for entry in range(INLINE):
                if slot.columns[entry] == column or slot.columns[entry] >= self.n_columns:
                    slot.columns[entry] = column
                    cell.weight = &slot.values[entry]
                    cell.memory = &self.slot_memory[(slot - self.slots) * INLINE + entry]
                    return 0
            self._make_dense(slot)
        offset = <size_t>slot.row * self.n_columns + column
        cell.weight = &self.rows[offset]
        cell.memory = &self.row_memory[offset]
        return 0

    cdef Slot* _find(self, uint32_t key) noexcept nogil:
        cdef size_t bucket = bucket_of(key, self.n_buckets)
        cdef uint64_t matches
        cdef Slot* slot
        while True:
            matches = matching_bytes(self.prints[bucket], print_of(key))
            while matches:
                slot = &self.slots[bucket * BUCKET + (srparse_lowest_bit(matches) >> 3)]
                if slot.key == key:
                    return slot
                matches &= matches - 1
            if not self.prints[bucket] >> FULL_SHIFT:
                return NULL
            bucket = bucket + 1 if bucket + 1 < self.n_buckets else 0

    cdef Slot* _claim(self, uint32_t key) noexcept nogil:
        """Take the first free slot for a key that is not present."""
        cdef size_t bucket = bucket_of(key, self.n_buckets)
        while self.prints[bucket] >> FULL_SHIFT:
            bucket = bucket + 1 if bucket + 1 < self.n_buckets else 0
        cdef int free = srparse_lowest_bit(matching_bytes(self.prints[bucket], 0)) >> 3
        self.prints[bucket] |= print_of(key) << (8 * free)
        self.slots[bucket * BUCKET + free].key = key
        return &self.slots[bucket * BUCKET + free]

    cdef inline int _scatter(
        self, const Lookup* lookups, int n_lookups, float* scores, const float** dense
    ) noexcept nogil:
        """Sum the inline entries and list the dense rows, branching on neither kind."""
        cdef const Slot* sparse[MAX_FEATURES]
        cdef const Slot* slot
        cdef const float* row
        cdef int i, entry, n_dense = 0, n_sparse = 0
        for i in range(n_lookups):
            slot = &self.slots[lookups[i].slot]
            if slot.key != lookups[i].key:
                slot = self._find(lookups[i].key)
                if slot == NULL:
                    continue
            row = self.rows + <size_t>slot.row * self.n_columns
            srparse_prefetch(row)
            srparse_prefetch(row + 16)
            dense[n_dense], sparse[n_sparse] = row, slot
            n_dense += slot.row != 0
            n_sparse += slot.row == 0
        memset(scores, 0, (self.n_columns + INLINE) * sizeof(float))
        for i in range(n_sparse):
            for entry in range(INLINE):
                scores[sparse[i].columns[entry]] += sparse[i].values[entry]
        return n_dense

    cdef int _make_dense(self, Slot* slot) except -1 nogil:
        if self.n_rows == self.row_capacity:
            with gil:
                self._resize_rows(2 * self.row_capacity)
        slot.row = self.n_rows
        self.n_rows += 1
        cdef size_t offset
        cdef int entry
        for entry in range(INLINE):
            offset = <size_t>slot.row * self.n_columns + slot.columns[entry]
            self.rows[offset] = slot.values[entry]
            self.row_memory[offset] = self.slot_memory[(slot - self.slots) * INLINE + entry]
        self._clear_inline(slot)
        return 0

    cdef void _clear_inline(self, Slot* slot) noexcept nogil:
        cdef int entry
        for entry in range(INLINE):
            slot.columns[entry] = self.n_columns + entry
            slot.values[entry] = 0

    cdef int _resize_slots(self, size_t n_buckets) except -1:
        cdef list owners = []
        cdef size_t index, capacity = n_buckets * BUCKET, old_capacity = self.n_buckets * BUCKET
        cdef uint64_t* prints = <uint64_t*>allocate(capacity, owners)
        cdef Slot* slots = <Slot*>allocate(capacity * sizeof(Slot), owners)
        cdef float* memory = <float*>allocate(capacity * INLINE * sizeof(float), owners)
        cdef const Slot* old_slots = self.slots
        cdef Slot* slot
        self.prints, self.slots, self.n_buckets = prints, slots, n_buckets
        for index in range(old_capacity):
            if old_slots[index].key:
                slot = self._claim(old_slots[index].key)
                slot[0] = old_slots[index]
                memcpy(
                    &memory[(slot - slots) * INLINE], &self.slot_memory[index * INLINE], INLINE * sizeof(float)
                )
        self.slot_memory, self.slot_buffers = memory, owners
        return 0

    cdef int _resize_rows(self, size_t capacity) except -1:
        cdef list owners = []
        cdef size_t row_bytes = self.n_columns * sizeof(float)
        cdef float* rows = <float*>allocate(capacity * row_bytes, owners)
        cdef float* memory = <float*>allocate(capacity * row_bytes, owners)
        if self.n_rows:
            memcpy(rows, self.rows, self.n_rows * row_bytes)
            memcpy(memory, self.row_memory, self.n_rows * row_bytes)
        self.rows, self.row_memory, self.row_buffers, self.row_capacity = rows, memory, owners, capacity
        return 0


cdef object _to_array(const void* data, size_t length, object dtype):
    array = np.empty(length, dtype)
    cdef uint8_t[::1] raw = array.view(np.uint8)
    if length:
        memcpy(&raw[0], data, raw.shape[0])
    return array


cdef inline size_t bucket_of(uint32_t key, size_t n_buckets) noexcept nogil:
    return (<uint64_t>key * n_buckets) >> 32


cdef inline uint64_t print_of(uint32_t key) noexcept nogil:
    return (key & 0xFF) + ((key & 0xFF) == 0)


cdef inline uint64_t matching_bytes(uint64_t prints, uint64_t wanted) noexcept nogil:
    """The high bit of each byte equal to `wanted`. The lowest is exact; those above may be false alarms."""
    cdef uint64_t difference = prints ^ (wanted * 0x0101010101010101ULL)
    return (difference - 0x0101010101010101ULL) & ~difference & 0x8080808080808080ULL
