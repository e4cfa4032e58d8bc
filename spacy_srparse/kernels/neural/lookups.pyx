"""Sums of a table's rows, the way back for their gradients, and the best columns of a row."""

from libc.stdint cimport int32_t

import numpy as np


cdef extern from "neural/floats.h" nogil:
    void srparse_add_scaled(float* to, const float* source, float scale, int width)


def add_rows(float[:, ::1] sums not None, const float[:, ::1] table not None, const int32_t[:, ::1] rows not None):
    """sums[i] += table[rows[i, j]], for every j."""
    cdef Py_ssize_t i, j
    _check(sums, table, rows)
    with nogil:
        for i in range(rows.shape[0]):
            for j in range(rows.shape[1]):
                srparse_add_scaled(&sums[i, 0], &table[rows[i, j], 0], 1, table.shape[1])


def spread_rows(const float[:, ::1] sums not None, float[:, ::1] table not None, const int32_t[:, ::1] rows not None):
    """table[rows[i, j]] += sums[i], for every j."""
    cdef Py_ssize_t i, j
    _check(sums, table, rows)
    with nogil:
        for i in range(rows.shape[0]):
            for j in range(rows.shape[1]):
                srparse_add_scaled(&table[rows[i, j], 0], &sums[i, 0], 1, table.shape[1])


def best_columns(const float[:, :] scores not None, int count):
    """For each row, its best columns, best first, and their scores less the best one's. NaN is the worst."""
    cdef Py_ssize_t row
    cdef int column, rank
    cdef float score
    count = min(count, scores.shape[1])
    if count < 1:
        raise ValueError("there is no column to choose")
    columns, margins = np.zeros((scores.shape[0], count), np.int32), np.full((scores.shape[0], count), -2e6, np.float32)
    cdef int32_t[:, ::1] chosen = columns
    cdef float[:, ::1] best = margins
    with nogil:
        for row in range(scores.shape[0]):
            for column in range(scores.shape[1]):
                score = min(scores[row, column], <float>1e6) if scores[row, column] > -1e6 else <float>-1e6
                rank = count - 1
                if score > best[row, rank]:
                    while rank and score > best[row, rank - 1]:
                        best[row, rank], chosen[row, rank] = best[row, rank - 1], chosen[row, rank - 1]
                        rank -= 1
                    best[row, rank], chosen[row, rank] = score, column
            for rank in range(count - 1, -1, -1):
                best[row, rank] -= best[row, 0]
    return columns, margins


cdef int _check(const float[:, ::1] sums, const float[:, ::1] table, const int32_t[:, ::1] rows) except -1:
    if sums.shape[0] != rows.shape[0] or sums.shape[1] != table.shape[1] or table.shape[1] % 8:
        raise ValueError("the table does not fit the sums, or its width is no multiple of 8")
    if np.asarray(rows).view(np.uint32).max(initial=0) >= max(1, table.shape[0]) or not table.shape[0]:
        raise ValueError("the table has no such row")
    return 0
