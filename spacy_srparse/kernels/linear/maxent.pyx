"""The maximum-entropy tagger: left to right, each word's tags scored given the best two before it."""

cimport cython
from libc.math cimport expf, logf, sqrtf
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

import numpy as np

from ..search.features cimport MAX_FEATURES, N_FIELDS, Features, Template, View
from ..search.sentences cimport Sentence, Sentences
from .store cimport SPARE_COLUMNS, Lookup, WeightStore
from .weights cimport Cell, Weights

cdef enum:  # The fields of the one address that the templates see.
    POSITION = 0
    PREVIOUS_TAG = 1
    SECOND_PREVIOUS_TAG = 2

cdef float SMALLEST_GRADIENT = 0.02  # Smaller ones are skipped, which keeps the rows sparse.


@cython.final
cdef class MaxentTagger:
    """Holds scratch space, so each thread has its own."""

    cdef Features features
    cdef WeightStore weights
    cdef vector[float] scores
    cdef int32_t fields[N_FIELDS]
    cdef uint32_t keys[MAX_FEATURES]

    def __cinit__(self, Features features not None, WeightStore weights not None):
        if features.n_addresses > 1:
            raise ValueError("the tagger's templates can read only words and earlier tags")
        self.features, self.weights = features, weights
        self.scores.resize(weights.n_columns + SPARE_COLUMNS)

    def predict(self, Sentences sentences not None, int k):
        """Each word's k best tags, and their log-probabilities less that of the best.

        A word whose first lattice column is not 0 gets that tag less 1, and no other.
        """
        self._check(sentences)
        k = max(1, min(k, self.weights.n_columns))
        tags_array = np.full((sentences.n_words, k), -1, np.int32)
        scores_array = np.zeros((sentences.n_words, k), np.float32)
        cdef int32_t[:, ::1] tags = tags_array
        cdef float[:, ::1] scores = scores_array
        cdef Py_ssize_t index, word = 0, n_sentences = len(sentences)
        cdef int position, rank
        cdef Sentence sentence
        with nogil:
            for index in range(n_sentences):
                sentence = sentences.get(index)
                self.fields[PREVIOUS_TAG] = self.fields[SECOND_PREVIOUS_TAG] = -1
                for position in range(sentence.length):
                    tags[word, 0] = sentence.tags[<size_t>position * sentence.max_tags] - 1
                    if tags[word, 0] < 0:
                        self._score(&sentence, position, self.features.templates)
                        self._rank(k, &tags[word, 0], &scores[word, 0])
                        for rank in range(k - 1, -1, -1):
                            scores[word, rank] -= scores[word, 0]
                    self._remember(tags[word, 0])
                    word += 1
        return tags_array, scores_array

    def learn(
        self, Sentences sentences not None, const int32_t[::1] order not None, float rate, float dropout, uint64_t seed
    ):
        """One AdaGrad pass over the sentences in `order`, whose first lattice column is gold. Returns the loss."""
        self._check(sentences)
        cdef Weights weights = <Weights?>self.weights
        if sentences.n_tags > self.weights.n_columns:
            raise ValueError("the weights cannot learn these tags")
        if order.shape[0]:
            sentences.check_range(np.min(order), np.max(order) + 1)
        cdef Py_ssize_t index
        cdef int position
        cdef int32_t best, gold
        cdef float best_score
        cdef double loss = 0
        cdef Sentence sentence
        cdef vector[Template] kept
        with nogil:
            for index in range(order.shape[0]):
                sentence = sentences.get(order[index])
                self.fields[PREVIOUS_TAG] = self.fields[SECOND_PREVIOUS_TAG] = -1
                for position in range(sentence.length):
                    self.features.sample(dropout, &seed, kept)
                    self._score(&sentence, position, kept)
                    self._rank(1, &best, &best_score)
                    gold = sentence.tags[<size_t>position * sentence.max_tags]
                    loss += self._step(weights, gold, best_score, kept.size(), rate)
                    # Its own guess, not the gold tag: that is all that it will have later.
                    self._remember(best)
        return loss

    cdef int _check(self, Sentences sentences) except -1:
        if self.features.n_attributes > sentences.n_attributes:
            raise ValueError("the templates read an attribute that the words do not have")
        return 0

    cdef void _score(self, const Sentence* sentence, int position, const vector[Template]& templates) noexcept nogil:
        cdef View view
        cdef Lookup lookups[MAX_FEATURES]
        self.fields[POSITION] = position
        view.nodes[0] = self.fields
        self.features.extract(&view, sentence, templates, self.keys)
        self.weights.sum_all(lookups, self.weights.find(self.keys, templates.size(), lookups), self.scores.data())

    cdef inline void _remember(self, int32_t tag) noexcept nogil:
        self.fields[SECOND_PREVIOUS_TAG] = self.fields[PREVIOUS_TAG]
        self.fields[PREVIOUS_TAG] = tag

    cdef void _rank(self, int k, int32_t* tags, float* best) noexcept nogil:
        cdef int tag, rank
        cdef float score
        cdef const float* scores = self.scores.data()
        for tag in range(self.weights.n_columns):
            score, rank = scores[tag], min(tag, k)
            while rank > 0 and score > best[rank - 1]:
                if rank < k:
                    tags[rank], best[rank] = tags[rank - 1], best[rank - 1]
                rank -= 1
            if rank < k:
                tags[rank], best[rank] = tag, score

    cdef float _step(self, Weights weights, int gold, float best_score, int n_keys, float rate) except? -1 nogil:
        cdef int tag, i
        cdef float gradient, total = 0, loss = best_score - self.scores[gold]
        cdef Cell cell
        for tag in range(self.weights.n_columns):
            gradient = self.scores[tag] - best_score
            self.scores[tag] = expf(gradient) if gradient > -10 else 0
            total += self.scores[tag]
        for tag in range(self.weights.n_columns):
            gradient = (tag == gold) - self.scores[tag] / total
            if -SMALLEST_GRADIENT < gradient < SMALLEST_GRADIENT:
                continue
            for i in range(n_keys):
                weights.locate(self.keys[i], tag, &cell)
                cell.memory[0] += gradient * gradient
                cell.weight[0] += rate * gradient / sqrtf(cell.memory[0] + 0.25)
        return loss + logf(total)
