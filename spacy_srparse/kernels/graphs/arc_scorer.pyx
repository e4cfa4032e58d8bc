"""The graph-based parsers' one model: scores of arcs, of neighbouring siblings, and of an arc's labels."""

cimport cython
from libc.stdint cimport int32_t, uint32_t

import numpy as np

from ..linear.store cimport SPARE_COLUMNS, Lookup
from ..search.features cimport MAX_FEATURES, N_FIELDS, View
from ..search.system cimport ABSENT
from .spanning_trees cimport chu_liu_edmonds, eisner

ADDRESSES = ("arc", "h", "s", "d", "left", "right")
MAX_WORDS = 5000  # Far above each algorithm's own limit, so that no index overflows.


@cython.final
cdef class Part:
    def __cinit__(self, Features features not None, WeightStore weights not None):
        if features.n_addresses > len(ADDRESSES):
            raise ValueError("the templates read a word that an arc does not have")
        self.features, self.weights, self.active = features, weights, features.templates
        self.scores.resize(weights.n_columns + SPARE_COLUMNS)

    cdef int extract(
        self, const Sentence* sentence, int head, int sibling, int dependent, uint32_t* keys
    ) noexcept nogil:
        """A word that heads itself is the root, and a sibling that is the head is none."""
        cdef int32_t fields[6][N_FIELDS]
        cdef View view
        cdef int address, field
        for address in range(6):
            for field in range(N_FIELDS):
                fields[address][field] = 0
            view.nodes[address] = fields[address]
        fields[0][0] = dependent
        fields[0][1] = (head < dependent) - (head > dependent)
        fields[1][0] = head if head != dependent else ABSENT
        fields[2][0] = sibling if sibling != head else ABSENT
        fields[3][0] = dependent
        fields[4][0], fields[5][0] = min(head, dependent), max(head, dependent)
        self.features.extract(&view, sentence, self.active, keys)
        return self.active.size()

    cdef const float* score(self, const Sentence* sentence, int head, int sibling, int dependent) noexcept nogil:
        cdef uint32_t keys[MAX_FEATURES]
        cdef Lookup lookups[MAX_FEATURES]
        cdef int n_keys = self.extract(sentence, head, sibling, dependent, keys)
        self.weights.sum_all(lookups, self.weights.find(keys, n_keys, lookups), self.scores.data())
        return self.scores.data()


@cython.final
cdef class ArcScorer(Siblings):
    """One thread's. Label 0 is the root's. A pair of siblings is scored without its head, so in quadratic time."""

    def __cinit__(self, features, weights, bint is_projective, bint has_siblings):
        self.arc, self.sibling, self.label = [Part(*each) for each in zip(features, weights, strict=True)]
        self.is_projective, self.has_siblings = is_projective, has_siblings
        if self.label.weights.n_columns < 2:
            raise ValueError("there must be a label besides the root's")

    def parse(self, Sentences sentences not None, Py_ssize_t index):
        """The best tree's score, heads and labels."""
        cdef int word
        cdef double score = 0
        self.check(sentences, index, index + 1)
        with nogil:
            self.score_arcs(sentences.get(index))
            self.find_heads()
            self.labels.clear()
            for word in range(self.sentence.length):
                self.labels.push_back(self.best_label(self.heads[word], word))
                score += self.arcs[(word if self.heads[word] < 0 else self.heads[word]) * self.sentence.length + word]
        return score, self.heads, self.labels

    def arc_scores(self, Sentences sentences not None, Py_ssize_t index):
        """By head and dependent. The diagonal scores each word as the root."""
        self.check(sentences, index, index + 1)
        with nogil:
            self.score_arcs(sentences.get(index))
        return np.array(self.arcs, np.float32).reshape(self.sentence.length, self.sentence.length)

    def label_scores(self, Sentences sentences not None, Py_ssize_t index, const int32_t[:, ::1] arcs not None):
        """A row for each (head, dependent)."""
        self.check(sentences, index, index + 1)
        if arcs.shape[1] != 2:
            raise ValueError("an arc is a head and a dependent")
        cdef Sentence sentence = sentences.get(index)
        table = np.empty((arcs.shape[0], self.label.weights.n_columns), np.float32)
        cdef float[:, ::1] rows = table
        cdef const float* scores
        cdef Py_ssize_t i, label
        with nogil:
            for i in range(arcs.shape[0]):
                scores = self.label.score(&sentence, arcs[i, 0], arcs[i, 0], arcs[i, 1])
                for label in range(rows.shape[1]):
                    rows[i, label] = scores[label]
        return table

    cdef int check(self, Sentences sentences, Py_ssize_t start, Py_ssize_t stop) except -1:
        cdef Part part
        sentences.check_range(start, stop)
        for part in (self.arc, self.sibling, self.label):
            if part.features.n_attributes > sentences.n_attributes:
                raise ValueError("the templates read an attribute that the words do not have")
        if any([sentences.get(index).length > MAX_WORDS for index in range(start, stop)]):
            raise ValueError(f"a sentence has more than {MAX_WORDS} words")
        return 0

    cdef int score_arcs(self, Sentence sentence) except -1 nogil:
        cdef int head, dependent, n = sentence.length
        self.sentence = sentence
        self.arcs.resize(n * n)
        for head in range(n):
            for dependent in range(n):
                self.arcs[head * n + dependent] = self.arc.score(&sentence, head, head, dependent)[0]
        if not self.has_siblings:
            return 0
        # Between two siblings, then for a head's nearest dependent.
        self.sibling_scores.assign(2 * n * n, 0)
        for head in range(n):
            for dependent in range(n):
                if head != dependent:
                    self.sibling_scores[head * n + dependent] = self.sibling.score(
                        &sentence, beyond(head, dependent), head, dependent
                    )[0]
                    self.sibling_scores[(n + head) * n + dependent] = self.sibling.score(
                        &sentence, head, head, dependent
                    )[0]
        return 0

    cdef float score(self, int head, int sibling, int dependent) noexcept nogil:
        cdef int n = self.sentence.length
        return self.sibling_scores[(sibling + n * (sibling == head)) * n + dependent]

    cdef int find_heads(self) except -1 nogil:
        if not self.is_projective:
            return chu_liu_edmonds(self.sentence.length, self.arcs.data(), self.heads)
        if self.has_siblings:
            return eisner(self.sentence.length, self.arcs.data(), self, self.heads)
        return eisner(self.sentence.length, self.arcs.data(), None, self.heads)

    cdef int best_label(self, int head, int dependent) noexcept nogil:
        if head < 0:
            return 0
        cdef const float* scores = self.label.score(&self.sentence, head, head, dependent)
        cdef int label, best = 1
        for label in range(2, self.label.weights.n_columns):
            best = label if scores[label] > scores[best] else best
        return best


cdef int beyond(int sibling, int dependent) noexcept nogil:
    """A stand-in for the head of two siblings: on its side of them, and outside the sentence."""
    return ABSENT if sibling < dependent else 1 << 20
