"""Scores from a hidden layer, whose words' parts were multiplied out beforehand (Chen and Manning 2014).

    score(state, move) = log P(move | state) + worth(state)

Probabilities alone could not tell a beam that a state is a mistake (Andor et al. 2016). Its worth can.
"""

cimport cython
from libc.math cimport expf, fabsf, logf
from libc.stdint cimport uint32_t

from ..search.features cimport N_FIELDS
from ..search.sentences cimport Sentences
from ..search.system cimport COLUMN_MASK, UNSCORED, TransitionSystem

cdef float NEGLIGIBLE_MARGIN = 12  # A move that is so far behind the best has under a 100,000th of its odds.

N_PHASE_ROWS = N_PHASES
SLOT_LIMIT = MAX_SLOTS


@cython.final
cdef class NeuralScorer(Scorer):
    """`keys` are those of the templates' features that have a row. Others are passed over."""

    def __cinit__(
        self, features, slots, tuple n_columns, const uint32_t[::1] keys not None, words, rows, outputs, biases
    ):
        cdef Py_ssize_t i, size = 2
        if not 1 <= len(features) == len(n_columns) <= N_PHASES or len(slots) > MAX_SLOTS:
            raise ValueError(f"a scorer needs templates for one phase or two, and at most {MAX_SLOTS} vectors")
        self.first, self.second = <Features?>features[0], <Features?>features[len(features) - 1]
        self.words, self.rows, self.outputs, self.biases = words, rows, outputs, biases
        self.n_columns, self.width, self.tag_weight = n_columns, self.rows.shape[1], 1
        if (
            self.width % 16
            or self.words.shape[1] < len(slots) * self.width
            or self.rows.shape[0] != N_PHASES + len(slots) + keys.shape[0]
            or self.outputs.shape[1] != self.width
            or not self.outputs.shape[0] == self.biases.shape[0] == sum(n_columns) + len(n_columns)
        ):
            raise ValueError("the network's weights do not fit together")
        for address, field, offset in slots:
            self.slots.push_back(Place(address, field, offset))
        self.first_outputs[0], self.first_outputs[1] = 0, 1 + n_columns[0]
        while size < 3 * keys.shape[0]:
            size *= 2
        self.buckets.assign(size, Bucket(0, 0))
        for i in range(keys.shape[0]):
            self._bucket(keys[i])[0] = Bucket(keys[i], N_PHASES + self.slots.size() + i)
        self.mask.assign(self.width, 1)
        self.hidden.resize(self.width)
        self.choices.resize(2 * self.outputs.shape[0])
        self.log_probabilities.resize(2 * self.outputs.shape[0])

    cdef int check(self, TransitionSystem system, Sentences sentences) except -1:
        cdef Features features
        cdef Place slot
        if self.n_columns != system.n_columns or self.words.shape[0] != sentences.n_words:
            raise ValueError("the network does not fit the transition system's actions, or the sentences")
        for features in (self.first, self.second):
            if features.n_addresses > system.n_addresses or features.n_attributes > sentences.n_attributes:
                raise ValueError("the templates read something that the states or the words do not have")
        for slot in self.slots:
            if not (0 <= slot.address < system.n_addresses and 0 <= slot.field < N_FIELDS):
                raise ValueError("a vector is read from an impossible place")
        return 0

    cdef int begin(self, const Sentence* sentence) except -1 nogil:
        self.sentence = sentence
        return 0

    cdef int score(self, Query* queries, int n_queries) except -1 nogil:
        cdef int i, j, choice, first
        cdef float worth, score
        for i in range(n_queries):
            if not self.evaluate(&queries[i]):
                continue
            first, choice = self.first_outputs[queries[i].phase], 0
            worth = self.log_probabilities[self.n_choices]
            for j in range(queries[i].n_moves):
                choice += self.choices[choice] != first + 1 + (queries[i].moves[j].code & COLUMN_MASK)
                score = self.log_probabilities[choice] + worth
                queries[i].moves[j].score = score if fabsf(score) < 1e6 else -1e6  # No NaN may reach the search.
        return 0

    cdef bint evaluate(self, const Query* query) noexcept nogil:
        """Work out the hidden layer and the legal columns' probabilities, unless there is no choice."""
        cdef int i, row, first, count = 0, previous = -1
        cdef int* choices = self.choices.data()
        cdef float* scores = self.log_probabilities.data()
        cdef float highest = -1e30, total = 0
        if query.phase == UNSCORED or query.n_moves < 2:
            return False
        first = self.first_outputs[query.phase]
        for i in range(query.n_moves):
            row = first + 1 + (query.moves[i].code & COLUMN_MASK)
            choices[count] = row
            count += row != previous
            previous = row
        if count < 2:
            return False
        self.n_choices, choices[count] = count, first
        self._gather(query)
        srparse_activate(self.inputs, self.n_inputs, self.mask.data(), self.hidden.data(), self.width)
        srparse_dots(self.hidden.data(), &self.outputs[0, 0], &self.biases[0], choices, count + 1, self.width, scores)
        for i in range(count):
            highest = max(highest, scores[i])
        for i in range(count):
            if scores[i] > highest - NEGLIGIBLE_MARGIN:
                total += expf(scores[i] - highest)
        total = highest + logf(total)
        for i in range(count):
            scores[i] -= total
        return True

    cdef void _gather(self, const Query* query) noexcept nogil:
        cdef uint32_t keys[MAX_FEATURES]
        cdef uint32_t position
        cdef const Bucket* bucket
        cdef int i, n_keys
        self.inputs[0] = &self.rows[query.phase, 0]
        for i in range(<int>self.slots.size()):
            position = <uint32_t>query.view.nodes[self.slots[i].address][self.slots[i].field] + self.slots[i].offset
            if position < <uint32_t>self.sentence.length:
                self.inputs[1 + i] = &self.words[self.sentence.start + position, i * self.width]
            else:
                self.inputs[1 + i] = &self.rows[N_PHASES + i, 0]
        self.n_inputs = 1 + self.slots.size()
        if query.phase == 0:
            self.first.extract(&query.view, self.sentence, self.first.templates, keys)
            n_keys = self.first.templates.size()
        else:
            self.second.extract(&query.view, self.sentence, self.second.templates, keys)
            n_keys = self.second.templates.size()
        for i in range(n_keys):
            bucket = self._bucket(keys[i])
            self.inputs[self.n_inputs] = &self.rows[bucket.row, 0]
            self.n_inputs += bucket.key != 0

    cdef inline Bucket* _bucket(self, uint32_t key) noexcept nogil:
        cdef size_t index = key, mask = self.buckets.size() - 1
        while self.buckets[index & mask].key != key and self.buckets[index & mask].key != 0:
            index += 1
        return &self.buckets[index & mask]
