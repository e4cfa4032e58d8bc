cimport cython
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from ..search.features cimport MAX_FEATURES, Features, Place
from ..search.scorer cimport Query, Scorer
from ..search.sentences cimport Sentence


cdef extern from "neural/floats.h" nogil:
    void srparse_activate(const float** rows, int n_rows, const float* mask, float* hidden, int width)
    void srparse_dots(
        const float* hidden, const float* matrix, const float* biases, const int* rows, int n_rows, int width,
        float* results,
    )
    void srparse_add_scaled(float* to, const float* source, float scale, int width)


cdef enum:
    MAX_SLOTS = 32
    N_PHASES = 2


cdef struct Bucket:
    uint32_t key  # 0 in an empty one.
    int32_t row


@cython.final
cdef class NeuralScorer(Scorer):
    cdef Features first, second
    cdef vector[Place] slots  # The words whose vectors a state reads.
    cdef vector[Bucket] buckets
    cdef const float[:, ::1] words  # [word, slot * width + unit]: each word's part of the hidden layer.
    cdef const float[:, ::1] rows  # One for each phase, for each slot that has no word, and for each key.
    cdef const float[:, ::1] outputs  # For each phase: the state's own worth, then its columns.
    cdef const float[::1] biases
    cdef tuple n_columns
    cdef int width
    cdef int first_outputs[N_PHASES]
    cdef const Sentence* sentence
    cdef vector[float] mask  # Dropout.

    # Of the latest state.
    cdef const float* inputs[1 + MAX_SLOTS + MAX_FEATURES]  # The phase's row, the slots', the keys'.
    cdef int n_inputs
    cdef vector[float] hidden
    cdef int n_choices
    cdef vector[int] choices  # Rows of `outputs`: one for each legal column, and then that of the state's worth.
    cdef vector[float] log_probabilities  # For each of those, and then the worth.

    cdef bint evaluate(self, const Query* query) noexcept nogil
    cdef void _gather(self, const Query* query) noexcept nogil
    cdef Bucket* _bucket(self, uint32_t key) noexcept nogil
