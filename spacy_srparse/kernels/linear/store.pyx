"""How every linear model reads its weights: from a feature's 32-bit key to a row over all actions.

Scoring waits on memory more than on arithmetic, so a lookup goes in stages, each over many keys at once:
`prefetch` the keys' places in an index; `screen` them there against one byte of each stored key, which turns
away most absent ones; then sum the rows that are left. Any number of threads may read a store.
"""

from libc.stdint cimport uint8_t, uint32_t, uintptr_t

import numpy as np

from ..search.features cimport MAX_FEATURES

MAX_COLUMNS = 30000

cdef size_t HUGE_PAGE = 1 << 21


cdef class WeightStore:
    def __cinit__(self, int n_columns, *arguments, **settings):
        if not 0 < n_columns <= MAX_COLUMNS:
            raise ValueError(f"a model can have 1 to {MAX_COLUMNS} actions or tags, not {n_columns}")
        self.n_columns = n_columns

    def total(self, const uint32_t[::1] keys not None, int n_templates):
        """The sum of the first column over the keys, which are looked up a state's worth at a time."""
        cdef Lookup lookups[MAX_FEATURES]
        cdef float[::1] scores = np.zeros(self.n_columns + SPARE_COLUMNS, np.float32)
        cdef Py_ssize_t start = 0
        cdef int count, column = 0
        cdef double total = 0
        if not 0 < n_templates <= MAX_FEATURES:
            raise ValueError(f"a state has 1 to {MAX_FEATURES} keys")
        with nogil:
            while start < keys.shape[0]:
                count = min(<Py_ssize_t>n_templates, keys.shape[0] - start)
                self.sum_some(lookups, self.find(&keys[start], count, lookups), &column, 1, &scores[0])
                total += scores[0]
                start += count
        return total

    cdef void prefetch(self, const uint32_t* keys, int n_keys, Lookup* lookups) noexcept nogil:
        """Start a lookup for each key."""

    cdef int screen(self, Lookup* lookups, int n_keys) noexcept nogil:
        """Keep the keys that may be present, start loading their rows, and return their number."""
        return 0

    cdef int find(self, const uint32_t* keys, int n_keys, Lookup* lookups) noexcept nogil:
        """Both stages, for a caller with nothing to do between them."""
        self.prefetch(keys, n_keys, lookups)
        return self.screen(lookups, n_keys)

    cdef void sum_all(self, const Lookup* lookups, int n_lookups, float* scores) noexcept nogil:
        """Sum the rows into `scores`, which has room for n_columns + SPARE_COLUMNS."""

    cdef void sum_some(
        self, const Lookup* lookups, int n_lookups, const int* columns, int n_wanted, float* scores
    ) noexcept nogil:
        """As `sum_all`, but right only in `columns`, which are distinct: few moves are legal at a time."""


cdef uint8_t* allocate(size_t n_bytes, list owners) except NULL:
    """Zeroed memory on a cache line's edge, and if it is large, on a huge page's: random lookups need those.

    NumPy asks the system for huge pages for any array of two or more.
    """
    cdef size_t alignment = HUGE_PAGE if n_bytes > HUGE_PAGE // 8 else 64
    cdef uint8_t[::1] buffer = np.zeros(n_bytes + 2 * alignment, dtype=np.uint8)
    owners.append(buffer)
    return &buffer[alignment - <uintptr_t>&buffer[0] % alignment]


cdef int check_rows(int n_columns, keys, sizes, columns, values) except -1:
    if len(keys) != len(sizes) or not np.sum(sizes, dtype=np.int64) == len(columns) == len(values):
        raise ValueError("the weight arrays differ in length")
    if np.max(columns, initial=0) >= n_columns or np.min(keys, initial=1) == 0:
        raise ValueError("a weight has an impossible key or column")
    if not np.isfinite(values).all():
        raise ValueError("a weight is not finite")
    return 0
