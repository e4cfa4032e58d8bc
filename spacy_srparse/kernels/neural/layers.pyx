"""The network's two heavy layers: a matrix product, and a bidirectional LSTM over a batch of sentences.

A matrix of `depth` rows and `width` columns lies in panels: [width / 16, depth, 16].
"""

from libc.string cimport memcpy
from libcpp.vector cimport vector

import numpy as np


cdef extern from "neural/floats.h" nogil:
    const bint srparse_has_avx2
    void srparse_multiply(const float** rows, float** sums, int n_rows, const float* panels, int depth, int width)
    void srparse_cell(float* gates, const float* before, float* cell, float* output, int width)
    void srparse_backprop_cell(
        float* input_gate,
        float* output_gate,
        float* candidate,
        const float* before,
        const float* cell,
        const float* d_output,
        float* d_cell,
        int width,
    )


ctypedef const float* Row
ctypedef float* Sums

cdef enum:
    BLOCK = 80  # Rows that stay in cache while the panels pass.

USES_AVX2 = srparse_has_avx2


def affine(const float[:, ::1] inputs not None, const float[:, :, ::1] panels not None, const float[::1] bias not None):
    cdef int row, count, depth = inputs.shape[1], width = bias.shape[0]
    cdef Py_ssize_t start = 0
    cdef const float* rows[BLOCK]
    cdef float* sums[BLOCK]
    if (16 * panels.shape[0], panels.shape[1], panels.shape[2]) != (width, depth, 16):
        raise ValueError("the matrix does not fit its input")
    result = np.empty((inputs.shape[0], width), np.float32)
    cdef float[:, ::1] outputs = result
    with nogil:
        while start < inputs.shape[0]:
            count = min(<Py_ssize_t>BLOCK, inputs.shape[0] - start)
            for row in range(count):
                rows[row], sums[row] = &inputs[start + row, 0], &outputs[start + row, 0]
                memcpy(sums[row], &bias[0], width * sizeof(float))
            srparse_multiply(rows, sums, count, &panels[0, 0, 0], depth, width)
            start += count
    return result


cdef class Recurrence:
    """One pass of an LSTM in each direction. `gates` is the input's part of them: [words, 2, 3 * width].

    All sentences take a step together. The gates are overwritten, first by their values, then by their gradients.
    """

    cdef float[:, :, ::1] gates, cells
    cdef vector[Py_ssize_t] starts, lengths  # The longest sentence first.
    cdef vector[float] zeros
    cdef int width

    def __cinit__(self, float[:, :, ::1] gates not None, bounds):
        lengths = np.diff(bounds)
        if len(lengths) == 0 or bounds[0] != 0 or lengths.min() < 1 or lengths.sum() != gates.shape[0]:
            raise ValueError("bounds must rise from 0 to the number of words")
        if gates.shape[1] != 2 or gates.shape[2] == 0 or gates.shape[2] % 48:
            raise ValueError("the gates have an impossible shape")
        order = np.argsort(-lengths)
        self.starts, self.lengths = np.asarray(bounds)[order].tolist(), lengths[order].tolist()
        self.gates, self.width = gates, gates.shape[2] // 3
        self.cells = np.empty((gates.shape[0], 2, self.width), np.float32)
        self.zeros.resize(self.width)

    def forward(self, const float[:, :, :, ::1] panels not None):
        """The outputs, [words, 2, width]. `panels` holds each direction's matrix from output to gates."""
        cdef int side, i, count, width = self.width
        cdef Py_ssize_t step, word, back
        cdef vector[Row] rows = vector[Row](self.starts.size())
        cdef vector[Sums] sums = vector[Sums](self.starts.size())
        self._check(panels, width, 3 * width)
        result = np.empty((self.gates.shape[0], 2, width), np.float32)
        cdef float[:, :, ::1] outputs = result
        with nogil:
            for side in range(2):
                back = 2 * side - 1
                for step in range(self.lengths[0]):
                    count = self._count(step)
                    if step:
                        for i in range(count):
                            word = self._word(i, side, step)
                            rows[i], sums[i] = &outputs[word + back, side, 0], &self.gates[word, side, 0]
                        srparse_multiply(rows.data(), sums.data(), count, &panels[side, 0, 0, 0], width, 3 * width)
                    for i in range(count):
                        word = self._word(i, side, step)
                        srparse_cell(
                            &self.gates[word, side, 0],
                            &self.cells[word + back, side, 0] if step else self.zeros.data(),
                            &self.cells[word, side, 0],
                            &outputs[word, side, 0],
                            width,
                        )
        return result

    def backward(self, const float[:, :, :, ::1] transposed not None, float[:, :, ::1] d_outputs not None):
        """Turn the gates into their gradients. `d_outputs` is used up."""
        cdef int side, i, count, width = self.width
        cdef Py_ssize_t step, word, back
        cdef float* gates
        cdef vector[Row] rows = vector[Row](self.starts.size())
        cdef vector[Sums] sums = vector[Sums](self.starts.size())
        cdef float[:, :, ::1] d_cells = np.zeros((self.starts.size(), 2, width), np.float32)
        self._check(transposed, 3 * width, width)
        if np.shape(d_outputs) != np.shape(self.cells):
            raise ValueError("the gradient does not fit the outputs")
        with nogil:
            for side in range(2):
                back = 2 * side - 1
                for step in range(self.lengths[0] - 1, -1, -1):
                    count = self._count(step)
                    for i in range(count):
                        word = self._word(i, side, step)
                        gates = &self.gates[word, side, 0]
                        srparse_backprop_cell(
                            gates,
                            gates + width,
                            gates + 2 * width,
                            &self.cells[word + back, side, 0] if step else self.zeros.data(),
                            &self.cells[word, side, 0],
                            &d_outputs[word, side, 0],
                            &d_cells[i, side, 0],
                            width,
                        )
                        if step:
                            rows[i], sums[i] = gates, &d_outputs[word + back, side, 0]
                    if step:
                        srparse_multiply(rows.data(), sums.data(), count, &transposed[side, 0, 0, 0], 3 * width, width)

    cdef int _check(self, const float[:, :, :, ::1] panels, int depth, int width) except -1:
        if (panels.shape[0], 16 * panels.shape[1], panels.shape[2], panels.shape[3]) != (2, width, depth, 16):
            raise ValueError("the recurrent matrices do not fit the gates")
        return 0

    cdef int _count(self, Py_ssize_t step) noexcept nogil:
        """The sentences that last until this step."""
        cdef size_t count = 0
        while count < self.lengths.size() and self.lengths[count] > step:
            count += 1
        return count

    cdef inline Py_ssize_t _word(self, int sentence, int side, Py_ssize_t step) noexcept nogil:
        return self.starts[sentence] + (self.lengths[sentence] - 1 - step if side else step)
