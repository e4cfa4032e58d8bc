"""A bidirectional LSTM layer for parsing, not for training: its products are in 16-bit integers."""

cimport cython
from libc.stdint cimport int16_t, int32_t
from libcpp.vector cimport vector

import numpy as np

from .integers cimport IntegerMatrix


cdef extern from "neural/floats.h" nogil:
    void srparse_cell(float* gates, const float* before, float* cell, float* output, int width)


cdef enum:
    TOGETHER = 24  # Sentences that take their steps together. Their gates stay in the nearest cache.


@cython.final
cdef class IntegerLstm:
    """One direction. The gates are those of `Recurrence`: input, output, candidate."""

    cdef IntegerMatrix from_input, from_output
    cdef const float[::1] bias
    cdef int width
    cdef bint runs_backwards

    def __cinit__(
        self, IntegerMatrix from_input not None, IntegerMatrix from_output not None, bias, bint runs_backwards
    ):
        self.from_input, self.from_output, self.bias = from_input, from_output, bias
        self.width, self.runs_backwards = from_output.depth, runs_backwards
        if self.width % 16 or not from_input.width == from_output.width == len(bias) == 3 * self.width:
            raise ValueError("the layer's matrices do not fit together")

    def run(
        self, const float[:, ::1] inputs not None, const int32_t[::1] places, bounds, float[:, ::1] outputs not None
    ):
        """Fill this direction's half of `outputs`. With `places`, word i has the input inputs[places[i]]."""
        cdef const int32_t[::1] lengths, starts
        cdef Py_ssize_t first = 0, n_words = inputs.shape[0] if places is None else places.shape[0]
        cdef const int32_t* rows = NULL
        sizes = np.diff(np.asarray(bounds, np.int32))
        if len(sizes) == 0 or bounds[0] != 0 or sizes.min() < 1 or sizes.sum() != n_words:
            raise ValueError("bounds must rise from 0 to the number of words")
        if (inputs.shape[1], outputs.shape[0], outputs.shape[1]) != (self.from_input.depth, n_words, 2 * self.width):
            raise ValueError("the layer does not fit its input or its output")
        if places is not None:
            if np.asarray(places).view(np.uint32).max() >= inputs.shape[0]:
                raise ValueError("a word has no input")
            inputs, rows = self.from_input.affine(inputs, self.bias), &places[0]
        order = np.argsort(-sizes)
        lengths, starts = sizes[order], np.asarray(bounds, np.int32)[order]
        with nogil:
            while first < lengths.shape[0]:
                self._run(
                    inputs, rows, &starts[first], &lengths[first], min(<Py_ssize_t>TOGETHER, lengths.shape[0] - first),
                    outputs,
                )
                first += TOGETHER

    cdef int _run(
        self, const float[:, ::1] inputs, const int32_t* places, const int32_t* starts, const int32_t* lengths,
        int count, float[:, ::1] outputs,
    ) except -1 nogil:
        """The sentences come longest first. With `places`, the inputs are already their share of the gates."""
        cdef int i, step, width = self.width, column = self.runs_backwards * self.width
        cdef vector[float] room
        cdef vector[int16_t] rounded
        cdef Py_ssize_t words[TOGETHER]
        cdef const float* rows[TOGETHER]
        cdef const float* bases[TOGETHER]
        cdef const float* before[TOGETHER]
        cdef float* gates[TOGETHER]
        room.resize(<size_t>count * 5 * width)  # For each sentence: three gates, and the cell by turns in two places.
        for i in range(count):
            gates[i] = &room[<size_t>i * 5 * width]
            before[i] = gates[i] + 3 * width  # Zeros.
        for step in range(lengths[0]):
            while lengths[count - 1] <= step:
                count -= 1
            for i in range(count):
                words[i] = starts[i] + (lengths[i] - 1 - step if self.runs_backwards else step)
                if places == NULL:
                    rows[i], bases[i] = &inputs[words[i], 0], &self.bias[0]
                else:
                    bases[i] = &inputs[places[words[i]], 0]
            if places == NULL:
                self.from_input.multiply(rows, bases, gates, count, rounded)
                for i in range(count):
                    bases[i] = gates[i]
            self.from_output.multiply(before, bases, gates, count, rounded)
            for i in range(count):
                srparse_cell(
                    gates[i], gates[i] + (3 + step % 2) * width, gates[i] + (4 - step % 2) * width,
                    &outputs[words[i], column], width,
                )
                before[i] = &outputs[words[i], column]
        return 0
