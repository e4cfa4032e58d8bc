"""A matrix rounded to 16-bit integers, and its products. integers.h has the arithmetic."""

cimport cython
from libc.stdint cimport int16_t, int32_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

import numpy as np


cdef extern from "neural/integers.h" nogil:
    const bint srparse_has_avx2

    cdef struct SrparseProduct:
        const int16_t* rows
        const float* row_units
        const int16_t* panels
        const float* column_units
        const float** bases
        float** outputs
        int n_rows
        int depth
        int width

    void srparse_round(const float* values, int size, float length, int16_t* rounded, float* unit)
    void srparse_product(const SrparseProduct& product)


cdef enum:
    BLOCK = 96  # Rows that stay in cache while the panels pass.
    MAX_DEPTH = 65536
    # The product of these Euclidean lengths, with what rounding can add to them, is under 2 ** 31.
    ROW_LENGTH = 32000
    COLUMN_LENGTH = 65000

IS_VECTORISED = srparse_has_avx2


@cython.final
cdef class IntegerMatrix:
    """`weights` is [outputs, inputs], as torch keeps a linear layer's."""

    def __cinit__(self, const float[:, ::1] weights not None):
        cdef int column, pair, n_pairs = (weights.shape[1] + 1) // 2
        if not (0 < weights.shape[1] <= MAX_DEPTH and 0 < weights.shape[0] < 1 << 24):
            raise ValueError(f"a matrix needs an output, and 1 to {MAX_DEPTH} inputs")
        self.width, self.depth = weights.shape[0], weights.shape[1]
        self.stride = (self.width + 15) // 16 * 16
        room = np.zeros(2 * <size_t>n_pairs * self.stride + 32, np.int16)
        cdef int16_t[::1] panels = room[-room.ctypes.data // 2 % 32:]  # From the edge of a cache line.
        cdef float[::1] units = np.zeros(self.stride, np.float32)
        cdef vector[int16_t] rounded = vector[int16_t](2 * n_pairs)
        cdef int16_t* first
        with nogil:
            for column in range(self.width):
                srparse_round(&weights[column, 0], self.depth, COLUMN_LENGTH, rounded.data(), &units[column])
                first = &panels[<size_t>(column // 16) * n_pairs * 32 + column % 16 * 2]
                for pair in range(n_pairs):
                    memcpy(first + 32 * pair, &rounded[2 * pair], sizeof(int32_t))
        self.panels, self.units = panels, units

    def affine(self, const float[:, ::1] inputs not None, const float[::1] bias=None, out=None):
        """[row, output]: each row of `inputs` times the matrix, plus the bias. `out` must be `stride` wide."""
        cdef int row, count
        cdef Py_ssize_t start = 0
        cdef const float* rows[BLOCK]
        cdef const float* bases[BLOCK]
        cdef float* sums[BLOCK]
        cdef vector[int16_t] room
        cdef vector[float] padded_bias = vector[float](self.stride)
        out = np.empty((inputs.shape[0], self.stride), np.float32) if out is None else out
        cdef float[:, ::1] outputs = out
        if inputs.shape[1] != self.depth or (bias is not None and bias.shape[0] != self.width):
            raise ValueError("the matrix does not fit its input or its bias")
        if outputs.shape[0] != inputs.shape[0] or outputs.shape[1] != self.stride:
            raise ValueError("the matrix does not fit its output")
        if bias is not None:
            memcpy(padded_bias.data(), &bias[0], self.width * sizeof(float))
        with nogil:
            while start < inputs.shape[0]:
                count = min(<Py_ssize_t>BLOCK, inputs.shape[0] - start)
                for row in range(count):
                    rows[row], bases[row] = &inputs[start + row, 0], padded_bias.data()
                    sums[row] = &outputs[start + row, 0]
                self.multiply(rows, bases, sums, count, room)
                start += count
        return out[:, :self.width]

    cdef int multiply(
        self, const float** rows, const float** bases, float** outputs, int n_rows, vector[int16_t]& room
    ) except -1 nogil:
        """outputs[i] = bases[i] + rows[i] times the matrix. Both are `stride` long."""
        cdef float units[BLOCK]
        cdef int row, count, start = 0, depth = (self.depth + 1) // 2 * 2
        cdef int block = BLOCK if depth <= 1024 else BLOCK // 2
        if room.size() < <size_t>min(block, n_rows) * depth:
            room.resize(<size_t>min(block, n_rows) * depth)
        while start < n_rows:
            count = min(block, n_rows - start)
            for row in range(count):
                room[<size_t>row * depth + depth - 1] = 0
                srparse_round(rows[start + row], self.depth, ROW_LENGTH, &room[<size_t>row * depth], &units[row])
            srparse_product(
                SrparseProduct(
                    room.data(), &units[0], &self.panels[0], &self.units[0], bases + start, outputs + start,
                    count, depth, self.stride,
                )
            )
            start += count
        return 0
