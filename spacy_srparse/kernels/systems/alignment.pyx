"""Word alignments as attributes of the source words, from which contiguity is read in constant time."""

from cpython.number cimport PyNumber_Index
from libc.stdint cimport INT32_MAX, int32_t, uint32_t
from libcpp.algorithm cimport lower_bound, sort, upper_bound
from libcpp.utility cimport pair
from libcpp.vector cimport vector

import numpy as np

COLUMNS = ("target", "links_before", "links_through", "total_links", "reach")


def gather_links(list alignments not None):
    """The rows (offset + word, target) of each (offset, words, targets, pairs), or None if a pair is at fault."""
    cdef vector[int32_t] numbers
    cdef int32_t offset, n_words, n_targets, word, target
    cdef size_t i
    try:
        for offset, n_words, n_targets, pairs in alignments:
            for first, second in pairs:
                word, target = PyNumber_Index(first), PyNumber_Index(second)
                if not (0 <= word < n_words and 0 <= target < n_targets):
                    return None
                numbers.push_back(offset + word)
                numbers.push_back(target)
    except (TypeError, ValueError, OverflowError):
        return None
    links = np.empty(numbers.size(), np.int32)
    cdef int32_t[::1] cells = links
    for i in range(numbers.size()):
        cells[i] = numbers[i]
    return links.reshape(-1, 2)


def link_columns(const int32_t[::1] bounds not None, const int32_t[:, ::1] links not None):
    """A row for each word of a batch. `links` has the rows (word of the batch, target), in any order."""
    if links.shape[1] != 2 or bounds.shape[0] == 0 or bounds[0] != 0 or (np.diff(bounds) < 0).any():
        raise ValueError("links must be pairs, and bounds must rise from 0")
    n_words, (sources, targets) = bounds[bounds.shape[0] - 1], np.asarray(links, np.int64).T
    if np.min(links, initial=0) < 0 or sources.max(initial=-1) >= n_words:
        raise ValueError("links must lie within the batch")
    packed = np.sort(sources << 31 | targets)
    packed = packed[np.diff(packed, prepend=-1) != 0]
    links = np.column_stack([packed >> 31, packed & INT32_MAX]).astype(np.int32, order="C")
    table = np.zeros((n_words, N_COLUMNS), np.uint32)
    cdef uint32_t[:, ::1] rows = table
    cdef Py_ssize_t sentence, start = 0, stop = 0
    with nogil:
        for sentence in range(bounds.shape[0] - 1):
            while stop < links.shape[0] and links[stop, 0] < bounds[sentence + 1]:
                stop += 1
            if stop > start:
                _describe(links[start:stop], bounds[sentence], rows[bounds[sentence]:bounds[sentence + 1]])
            start = stop
    return table


cdef int _describe(const int32_t[:, ::1] links, int offset, uint32_t[:, ::1] rows) except -1 nogil:
    cdef vector[pair[int32_t, int32_t]] by_target
    cdef Py_ssize_t i
    cdef int word, last, low, high, total = 0
    cdef bint is_closed
    for i in range(links.shape[0]):
        by_target.push_back(pair[int32_t, int32_t](links[i, 1], links[i, 0] - offset))
    sort(by_target.begin(), by_target.end())
    for i in range(links.shape[0]):
        word = links[i, 0] - offset
        if rows[word, TARGET] == 0:
            rows[word, TARGET] = <uint32_t>links[i, 1] + 1
            rows[word, LINKS_BEFORE_COLUMN] = (
                lower_bound(by_target.begin(), by_target.end(), pair[int32_t, int32_t](links[i, 1], -1))
                - by_target.begin()
            )
        rows[word, LINKS_THROUGH_COLUMN] = (
            upper_bound(by_target.begin(), by_target.end(), pair[int32_t, int32_t](links[i, 1], INT32_MAX))
            - by_target.begin()
        )
        rows[word, TOTAL_LINKS] += 1
    for word in range(rows.shape[0]):
        total += rows[word, TOTAL_LINKS]
        rows[word, TOTAL_LINKS] = total
        # Grow the span word by word, and look at each link that its target span comes to enclose.
        last, low, high, is_closed = word, -1, -1, True
        while is_closed and last < rows.shape[0]:
            if rows[last, TARGET]:
                if low < 0:
                    low = high = rows[last, LINKS_BEFORE_COLUMN]
                while is_closed and low > <int>rows[last, LINKS_BEFORE_COLUMN]:
                    low -= 1
                    is_closed = by_target[low].second >= word
                while is_closed and high < <int>rows[last, LINKS_THROUGH_COLUMN]:
                    is_closed = by_target[high].second >= word
                    high += 1
            last += is_closed
        rows[word, REACH] = last
    return 0
