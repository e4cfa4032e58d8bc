"""The sparse linear model's answer to the beam search."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from ..search.features cimport MAX_FEATURES
from ..search.sentences cimport Sentences
from ..search.system cimport COLUMN_MASK, UNSCORED, Move, TransitionSystem
from .store cimport SPARE_COLUMNS


@cython.final
cdef class Phase:
    def __cinit__(self, int index, Features features not None, WeightStore weights not None):
        self.index, self.features, self.weights = index, features, weights
        self.active = features.templates
        self.columns.resize(weights.n_columns)
        self.sums.resize(weights.n_columns + SPARE_COLUMNS)

    cdef int score(self, Query* queries, int n_queries, const Sentence* sentence) except -1 nogil:
        cdef int i, j, n_wanted, column, n_keys = self.active.size()
        cdef uint32_t keys[MAX_FEATURES]
        cdef Move* moves
        if self.n_lookups.size() < <size_t>n_queries:
            self.lookups.resize(<size_t>n_queries * self.features.templates.size())
            self.n_lookups.resize(n_queries)
        # Stage by stage, so that the cache misses of all states overlap.
        for i in range(n_queries):
            if queries[i].phase == self.index:
                self.features.extract(&queries[i].view, sentence, self.active, keys)
                self.weights.prefetch(keys, n_keys, self.lookups.data() + i * n_keys)
        for i in range(n_queries):
            if queries[i].phase == self.index:
                self.n_lookups[i] = self.weights.screen(self.lookups.data() + i * n_keys, n_keys)
        for i in range(n_queries):
            if queries[i].phase != self.index:
                continue
            moves, n_wanted = queries[i].moves, 0
            for j in range(queries[i].n_moves):
                column = moves[j].code & COLUMN_MASK
                if n_wanted == 0 or self.columns[n_wanted - 1] != column:
                    self.columns[n_wanted] = column
                    n_wanted += 1
            self.weights.sum_some(
                self.lookups.data() + i * n_keys, self.n_lookups[i], self.columns.data(), n_wanted, self.sums.data()
            )
            for j in range(queries[i].n_moves):
                moves[j].score = self.sums[moves[j].code & COLUMN_MASK]
        return 0


@cython.final
cdef class SparseScorer(Scorer):
    """A move's score is the sum of its column over the rows of the state's features."""

    def __cinit__(self, features, weights, float tag_weight):
        if not 1 <= len(features) == len(weights) <= 2:
            raise ValueError("a scorer needs templates and weights for one phase or two")
        self.first = Phase(0, features[0], weights[0])
        self.second = Phase(1, features[1], weights[1]) if len(features) == 2 else None
        self.tag_weight = tag_weight

    def thin(self, float dropout, uint64_t seed):
        """Do without a random share of the templates from now on."""
        self.drop_templates(dropout, seed)

    cdef int check(self, TransitionSystem system, Sentences sentences) except -1:
        cdef Phase phase
        cdef list phases = [phase for phase in (self.first, self.second) if phase is not None]
        if tuple([phase.weights.n_columns for phase in phases]) != system.n_columns:
            raise ValueError("the weights do not fit the transition system's actions")
        for phase in phases:
            if phase.features.n_addresses > system.n_addresses:
                raise ValueError("the templates read a node that the transition system does not show")
            if phase.features.n_attributes > sentences.n_attributes:
                raise ValueError("the templates read an attribute that the words do not have")
        return 0

    cdef int begin(self, const Sentence* sentence) except -1 nogil:
        self.sentence = sentence
        return 0

    cdef int score(self, Query* queries, int n_queries) except -1 nogil:
        self.first.score(queries, n_queries, self.sentence)
        if self.second is not None:
            self.second.score(queries, n_queries, self.sentence)
        return 0

    cdef int drop_templates(self, float dropout, uint64_t seed) except -1 nogil:
        self.first.features.sample(dropout, &seed, self.first.active)
        if self.second is not None:
            self.second.features.sample(dropout, &seed, self.second.active)
        return 0

    cdef size_t max_keys(self) noexcept nogil:
        return max(self.first.active.size(), self.second.active.size() if self.second is not None else 0)

    cdef int extract(self, const View* view, int phase, uint32_t* keys) noexcept nogil:
        """Write a state's keys, and return their number."""
        if phase == UNSCORED:
            return 0
        if phase == 0:
            self.first.features.extract(view, self.sentence, self.first.active, keys)
            return self.first.active.size()
        self.second.features.extract(view, self.sentence, self.second.active, keys)
        return self.second.active.size()
