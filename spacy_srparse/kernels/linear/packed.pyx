"""Finished weights, laid out so that those in use stay in cache.

A perfect hash (Pibiri and Trani 2021) leads from a key to one cell of an index, with no probing and no
branch. The cell points into a pool of rows, where the strongest features, which are the commonest,
lie together. Sums are of integers, and so the same on every processor.
"""

cimport cython
from libc.math cimport frexp
from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport abs
from libc.string cimport memset
from libcpp.vector cimport vector

from ..search.features cimport MAX_FEATURES
from .store cimport Lookup, WeightStore, allocate, check_rows, srparse_add_rows, srparse_prefetch

cdef enum:
    UNIT = 16  # Bytes. Rows are addressed in these, by 24 bits.
    MAX_UNITS = 1 << 24
    SHORT = 3  # Entries in a row of one unit,
    MEDIUM = 7  # and of two. A longer row is dense, with a byte a column, or wide if a level needs two.
    MAX_BYTE = 127  # MAX_FEATURES of these can be summed in 16 bits.
    BLOCK = 64  # Columns of a dense row in a cache line.
    KEY_COLUMNS = 4  # Its key takes the place of so many columns at the front.
    N_GRADES = 64  # Of strength, by which rows are ordered.


cdef struct Entry:
    uint16_t column
    int16_t level


cdef struct SparseRow:  # A short one ends early. Unused entries add 0 to columns of their own.
    uint32_t key
    Entry entries[MEDIUM]


@cython.final
cdef class PackedWeights(WeightStore):
    """A weight is its level times `step`. Feature i has the next sizes[i] of the columns and levels."""

    cdef uint16_t* pilots  # One for each group of about three keys, chosen so that they land in free cells.
    cdef uint32_t* cells  # A row's unit << 8, and the low byte of its key, which turns most absent keys away.
    cdef uint8_t* pool
    cdef list owners
    cdef size_t n_groups, n_cells, n_features
    cdef uint32_t first_medium, first_dense, first_wide  # Units. The short rows come first.
    cdef int n_blocks
    cdef float step

    def __cinit__(
        self,
        int n_columns,
        const uint32_t[::1] keys not None,
        const uint16_t[::1] sizes not None,
        const uint16_t[::1] columns not None,
        const int16_t[::1] levels not None,
        float step,
    ):
        check_rows(n_columns, keys, sizes, columns, levels)
        if not 0 < step < 1e20:
            raise ValueError("the weights have an impossible scale")
        self.step, self.n_features, self.owners = step, keys.shape[0], []
        self.n_blocks = (KEY_COLUMNS + n_columns + BLOCK - 1) // BLOCK
        cdef vector[uint32_t] units = self._lay_out(sizes, levels)
        cdef Py_ssize_t feature, start = 0
        self._index(keys, units)
        with nogil:
            for feature in range(keys.shape[0]):
                self._write(units[feature], keys[feature], sizes[feature], &columns[start], &levels[start])
                start += sizes[feature]

    def __len__(self):
        return self.n_features

    cdef void prefetch(self, const uint32_t* keys, int n_keys, Lookup* lookups) noexcept nogil:
        cdef const uint16_t* pilots = self.pilots
        cdef const uint32_t* cells = self.cells
        cdef size_t n_groups = self.n_groups, n_cells = self.n_cells
        cdef uint32_t key, place
        cdef int i
        for i in range(n_keys):
            key = keys[i]
            place = _place(key, pilots[_group(key, n_groups)], n_cells)
            lookups[i].key, lookups[i].slot = key, place
            srparse_prefetch(cells + place)

    cdef int screen(self, Lookup* lookups, int n_keys) noexcept nogil:
        cdef const uint32_t* cells = self.cells
        cdef const uint8_t* pool = self.pool
        cdef uint32_t key, cell, unit
        cdef int i, count = 0
        for i in range(n_keys):
            key, cell = lookups[i].key, cells[lookups[i].slot]
            unit = (cell >> 8) & -<uint32_t>(<uint8_t>cell == <uint8_t>key)
            srparse_prefetch(pool + <size_t>unit * UNIT)
            lookups[count].key, lookups[count].slot = key, unit
            count += unit != 0
        return count

    cdef void sum_all(self, const Lookup* lookups, int n_lookups, float* scores) noexcept nogil:
        self._sum(lookups, n_lookups, self.n_blocks, <int32_t*>scores)
        _scale(scores, self.n_columns, self.step)

    cdef void sum_some(
        self, const Lookup* lookups, int n_lookups, const int* columns, int n_wanted, float* scores
    ) noexcept nogil:
        cdef int i, last = 0
        for i in range(n_wanted):
            last = max(last, columns[i])
        self._sum(lookups, n_lookups, (KEY_COLUMNS + last) // BLOCK + 1, <int32_t*>scores)
        _scale(scores, last + 1, self.step)

    cdef void _sum(self, const Lookup* lookups, int n_lookups, int n_blocks, int32_t* totals) noexcept nogil:
        """Column c goes to totals[KEY_COLUMNS + c], and is right in the first `n_blocks`."""
        cdef const uint8_t* rows[3][MAX_FEATURES]
        cdef const uint8_t* pool = self.pool
        cdef const uint8_t* row
        cdef int i, n_short = 0, n_medium = 0, n_dense = 0
        cdef uint32_t unit, first_medium = self.first_medium, first_dense = self.first_dense
        memset(totals, 0, self.n_blocks * BLOCK * sizeof(int32_t))
        for i in range(n_lookups):
            unit = lookups[i].slot
            row = pool + <size_t>unit * UNIT
            if (<const SparseRow*>row).key != lookups[i].key:
                continue
            if unit >= self.first_wide:
                _add_wide(<const int16_t*>row, n_blocks * BLOCK, totals)
                continue
            rows[0][n_short] = rows[1][n_medium] = rows[2][n_dense] = row
            n_short += unit < first_medium
            n_medium += (unit >= first_medium) & (unit < first_dense)
            n_dense += unit >= first_dense
        if n_blocks > 1:
            for i in range(n_dense):
                srparse_prefetch(rows[2][i] + BLOCK)
        _scatter(rows[0], n_short, SHORT, totals)
        _scatter(rows[1], n_medium, MEDIUM, totals)
        for i in range(n_blocks):
            srparse_add_rows(rows[2], n_dense, i * BLOCK, totals + i * BLOCK)

    cdef inline uint32_t* _cell(self, uint32_t key) noexcept nogil:
        return &self.cells[_place(key, self.pilots[_group(key, self.n_groups)], self.n_cells)]

    cdef vector[uint32_t] _lay_out(self, const uint16_t[::1] sizes, const int16_t[::1] levels) except *:
        """Make the pool, and give each feature its unit: by kind of row, then by a counting sort on strength."""
        cdef vector[uint32_t] units
        cdef vector[size_t] next_unit
        cdef size_t[4] widths = [1, 2, self.n_blocks * BLOCK // UNIT, self.n_blocks * 2 * BLOCK // UNIT]
        cdef size_t group, room, total = 1
        cdef Py_ssize_t feature, entry, start = 0
        cdef int strength, exponent, highest
        next_unit.assign(4 * N_GRADES, 0)
        for feature in range(sizes.shape[0]):
            strength = highest = 1
            for entry in range(start, start + sizes[feature]):
                strength = min(strength + abs(levels[entry]), 1 << 30)
                highest = max(highest, abs(levels[entry]))
            start += sizes[feature]
            group = (sizes[feature] > SHORT) + (sizes[feature] > MEDIUM) * (1 + (highest > MAX_BYTE))
            strength = (frexp(strength, &exponent) > 0.7) + 2 * exponent
            units.push_back(group * N_GRADES + N_GRADES - 1 - strength)
            next_unit[units.back()] += widths[group]
        for group in range(next_unit.size()):
            if group == N_GRADES:
                self.first_medium = total = (total + 3) // 4 * 4
            elif group == 2 * N_GRADES:
                self.first_dense = total = (total + 3) // 4 * 4
            elif group == 3 * N_GRADES:
                self.first_wide = total
            room, next_unit[group] = next_unit[group], total
            total += room
        if total > MAX_UNITS:
            raise ValueError("the weights take more than 256 MB: keep fewer features")
        for feature in range(sizes.shape[0]):
            group = units[feature]
            units[feature] = next_unit[group]
            next_unit[group] += widths[group // N_GRADES]
        self.pool = allocate(total * UNIT, self.owners)
        return units

    cdef int _index(self, const uint32_t[::1] keys, vector[uint32_t]& units) except -1:
        """Find each group's pilot, the largest groups first, while there is most room."""
        self.n_groups, self.n_cells = 1 + self.n_features // 3, 64 + self.n_features * 5 // 4
        self.pilots = <uint16_t*>allocate(self.n_groups * sizeof(uint16_t), self.owners)
        self.cells = <uint32_t*>allocate(self.n_cells * sizeof(uint32_t), self.owners)
        cdef vector[uint32_t] starts = vector[uint32_t](self.n_groups + 2)
        cdef vector[uint32_t] grouped = vector[uint32_t](self.n_features)
        cdef vector[uint8_t] is_taken = vector[uint8_t](self.n_cells)
        cdef size_t i, group, size, largest = 0
        for i in range(self.n_features):
            starts[2 + _group(keys[i], self.n_groups)] += 1
        for group in range(self.n_groups):
            largest = max(largest, <size_t>starts[group + 2])
            starts[group + 2] += starts[group + 1]
        if largest > 64:
            raise ValueError("the weights' keys are no hashes")
        for i in range(self.n_features):
            group = 1 + _group(keys[i], self.n_groups)
            grouped[starts[group]] = keys[i]
            starts[group] += 1
        for size in range(largest, 0, -1):
            for group in range(self.n_groups):
                if starts[group + 1] - starts[group] == size:
                    self.pilots[group] = _find_pilot(&grouped[starts[group]], size, is_taken)
        for i in range(self.n_features):
            self._cell(keys[i])[0] = units[i] << 8 | <uint8_t>keys[i]
        return 0

    cdef void _write(
        self, uint32_t unit, uint32_t key, int size, const uint16_t* columns, const int16_t* levels
    ) noexcept nogil:
        cdef SparseRow* row = <SparseRow*>(self.pool + <size_t>unit * UNIT)
        cdef int i
        row.key = key
        if unit >= self.first_wide:
            for i in range(size):
                (<int16_t*>row)[KEY_COLUMNS + columns[i]] = levels[i]
        elif size > MEDIUM:
            for i in range(size):
                (<int8_t*>row)[KEY_COLUMNS + columns[i]] = levels[i]
        else:
            for i in range(SHORT if size <= SHORT else MEDIUM):
                row.entries[i] = Entry(KEY_COLUMNS + columns[i], levels[i]) if i < size else Entry(BLOCK - 1 - i, 0)


cdef inline size_t _group(uint32_t key, size_t n_groups) noexcept nogil:
    return (<uint64_t>key * n_groups) >> 32


cdef inline size_t _place(uint32_t key, uint32_t pilot, size_t n_places) noexcept nogil:
    return (<uint64_t><uint32_t>((key ^ pilot * 0x85EBCA6BU) * 0x9E3779B1U) * n_places) >> 32


cdef int _find_pilot(const uint32_t* keys, int n_keys, vector[uint8_t]& is_taken) except -1:
    """The first pilot that sends the keys to distinct free cells, which are then taken."""
    cdef int pilot, placed, i
    for pilot in range(1, 1 << 16):
        placed = 0
        while placed < n_keys and not is_taken[_place(keys[placed], pilot, is_taken.size())]:
            is_taken[_place(keys[placed], pilot, is_taken.size())] = True
            placed += 1
        if placed == n_keys:
            return pilot
        for i in range(placed):
            is_taken[_place(keys[i], pilot, is_taken.size())] = False
    raise ValueError("a key occurs twice among the weights")


cdef inline void _scale(float* scores, int n_columns, float step) noexcept nogil:
    """From whole totals to scores, in the same buffer."""
    cdef int column
    for column in range(n_columns):
        scores[column] = (<int32_t*>scores)[KEY_COLUMNS + column] * step


cdef inline void _scatter(const uint8_t** rows, int n_rows, int size, int32_t* totals) noexcept nogil:
    cdef const SparseRow* row
    cdef int i, entry
    for i in range(n_rows):
        row = <const SparseRow*>rows[i]
        for entry in range(size):
            totals[row.entries[entry].column] += row.entries[entry].level


cdef inline void _add_wide(const int16_t* row, int n_columns, int32_t* totals) noexcept nogil:
    cdef int column
    for column in range(KEY_COLUMNS, n_columns):
        totals[column] += row[column]
