"""The neural scorer's losses, and their gradients. These add up by word, so the network is run backwards once.

    local     Each gold move's probability, in its gold state.
    beam      The gold derivation's share of the beam, when it falls out or ends. The search then goes on
              from the gold state (Wiseman and Rush 2016).
    recovery  The model parses greedily. After a mistake, wherever it comes to hold the same head words as
              a gold state did, it is taught that state's move.
"""

cimport cython
from libc.math cimport exp, expf, fabsf
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

import numpy as np

from ..search.arena cimport Arena
from ..search.beam cimport BeamSearch, State
from ..search.features cimport MAX_FEATURES, Features, View, next_random
from ..search.scorer cimport Query, ask
from ..search.sentences cimport Sentence, Sentences
from ..search.system cimport (
    COLUMN_MASK, FIRST, HEAD, POSITION, PUSH, STEP, UNSCORED, Configuration, Move, Node, TransitionSystem
)
from .state_scorer cimport NeuralScorer, srparse_add_scaled

cdef float NEGLIGIBLE = 1e-4


def count_keys(TransitionSystem system not None, features, Sentences sentences not None, list oracles not None):
    """How often each feature occurs along the gold derivations."""
    cdef unordered_map[uint32_t, long long] counts
    cdef uint32_t keys[MAX_FEATURES]
    cdef const int32_t[::1] codes
    cdef Arena[Node] nodes
    cdef vector[Configuration] path
    cdef Sentence sentence
    cdef Features templates
    cdef View view
    cdef size_t step, i
    system.check(sentences)
    sentences.check_range(0, len(oracles))
    for templates in features:
        if templates.n_addresses > system.n_addresses or templates.n_attributes > sentences.n_attributes:
            raise ValueError("the templates read something that the states or the words do not have")
    for index, codes in enumerate(oracles):
        sentence = sentences.get(index)
        nodes.clear()
        system.follow(&codes[0], codes.shape[0], &sentence, nodes, path)
        for step in range(path.size() - 1):
            if system.phase(&path[step]) != UNSCORED:
                templates = <Features?>list(features)[system.phase(&path[step])]
                system.look(&path[step], &view)
                templates.extract(&view, &sentence, templates.templates, keys)
                for i in range(templates.templates.size()):
                    counts[keys[i]] += 1
    return counts


@cython.final
cdef class NeuralLearner:
    cdef BeamSearch search
    cdef TransitionSystem system
    cdef NeuralScorer scorer
    cdef float beam_weight, recovery_weight, dropout
    cdef float[:, ::1] d_words, d_rows, d_outputs
    cdef float[::1] d_biases
    cdef readonly double loss  # The local one.

    cdef Arena[Node] nodes
    cdef vector[int32_t] gold
    cdef vector[Configuration] path
    cdef vector[float] gold_blames  # The beam loss's gradient, by step.
    cdef vector[Move] moves
    cdef vector[float] d_hidden
    cdef Query query

    def __cinit__(self, BeamSearch search not None, float beam_weight, float recovery_weight, float dropout):
        if search.may_merge or not 0 <= dropout < 1:
            raise ValueError("the learner needs a search that does not merge, and a dropout under 1")
        self.search, self.system, self.scorer = search, search.system, <NeuralScorer?>search.scorer
        self.beam_weight, self.recovery_weight, self.dropout = beam_weight, recovery_weight, dropout
        self.d_words, self.d_rows = np.zeros_like(self.scorer.words), np.zeros_like(self.scorer.rows)
        self.d_outputs, self.d_biases = np.zeros_like(self.scorer.outputs), np.zeros_like(self.scorer.biases)

    def learn(self, Sentences sentences not None, list oracles not None, uint64_t seed):
        """The gradients of the scorer's words, rows, outputs and biases."""
        cdef const int32_t[::1] codes
        cdef Py_ssize_t index
        self.search.check(sentences)
        sentences.check_range(0, len(oracles))
        for index, codes in enumerate(oracles):
            self.gold.assign(&codes[0], &codes[0] + codes.shape[0])
            with nogil:
                self._learn(sentences.get(index), &seed)
        return [self.d_words.base, self.d_rows.base, self.d_outputs.base, self.d_biases.base]

    cdef int _learn(self, Sentence sentence, uint64_t* seed) except -1 nogil:
        cdef size_t i
        for i in range(self.scorer.mask.size()):
            self.scorer.mask[i] = ((next_random(seed) >> 40) >= self.dropout * (1 << 24)) / (1 - self.dropout)
        self.nodes.clear()
        self.search.begin(sentence)
        self.moves.resize(self.system.max_moves(&sentence))
        self.system.follow(self.gold.data(), self.gold.size(), &sentence, self.nodes, self.path)
        if not self.system.is_final(&self.path.back(), &sentence):
            raise ValueError("the gold derivation is incomplete")
        self.gold_blames.assign(self.gold.size(), 0)
        if self.beam_weight:
            self._search()
        for i in range(self.gold.size()):
            self.loss -= self._blame(&self.path[i], self.gold[i], -1, self.gold_blames[i])
        if self.recovery_weight:
            self._explore()
        return 0

    cdef int _search(self) except -1 nogil:
        cdef size_t step = 0, last = self.gold.size() - 1
        cdef double gold_score = 0
        while step <= last or not self.search.finished():
            # A gold derivation that has ended idles, which scores 0.
            self.search.advance(self.gold[min(step, last)], 0)
            if step <= last:
                gold_score += self._gold_score(step)
            step += 1
            if not self.search.holds_gold():
                self._blame_beam(gold_score)
                if step > last:
                    return 0
                self.search.restart(self.path[step])
                gold_score = 0
        return self._blame_beam(gold_score)

    cdef double _gold_score(self, size_t step) noexcept nogil:
        """The search has just scored the moves of the gold state, which it held."""
        cdef const Query* query
        cdef size_t i
        cdef int j
        for i in range(self.search.previous.size()):
            if self.search.previous[i].is_gold:
                query = &self.search.queries[i]
                for j in range(query.n_moves):
                    if query.moves[j].code == self.gold[step]:
                        return query.moves[j].score + <double>self.scorer.tag_weight * query.moves[j].tag_score
        return 0

    cdef int _blame_beam(self, double gold_score) except -1 nogil:
        cdef const State* state
        cdef double highest = max(gold_score, self.search.beam[0].prefix), total = exp(gold_score - highest)
        cdef float share
        cdef size_t i, step
        for i in range(self.search.beam.size()):
            if not self.search.beam[i].is_gold:
                total += exp(self.search.beam[i].prefix - highest)
        for i in range(self.search.beam.size()):
            state = self.search.beam[i]
            share = self.beam_weight * exp(state.prefix - highest) / total
            while share > 20 * NEGLIGIBLE and not state.is_gold:
                self._blame(&state.way.source.configuration, state.way.code, 0, share)
                state = state.way.source
                step = state.configuration.registers[STEP]
                if step < self.gold.size():
                    self.gold_blames[step] -= share
        return 0

    cdef int _explore(self) except -1 nogil:
        cdef const Sentence* sentence = &self.search.sentence
        cdef Configuration state = self.system.start()
        cdef size_t first = 0, step = 0
        cdef bint has_erred = False
        cdef int i, best
        cdef int32_t code, advice
        while not self.system.is_final(&state, sentence):
            ask(self.system, &state, sentence, self.moves.data(), &self.query)
            self.scorer.score(&self.query, 1)
            best = 0
            for i in range(self.query.n_moves):
                if self.moves[i].score > self.moves[best].score:
                    best = i
            code = self.moves[best].code
            if has_erred and self.query.n_moves > 1:
                while self.path[first].registers[POSITION] < state.registers[POSITION]:
                    first += 1
                advice = self._advice(&state, first)
                if advice >= 0:
                    self._blame(&state, advice, -self.recovery_weight, 0)
            has_erred = has_erred or step >= self.gold.size() or code != self.gold[step]
            self.system.apply(&state, state.top.below, code, sentence, self.nodes)
            state.registers[STEP] += 1
            step += 1
        return 0

    cdef int32_t _advice(self, const Configuration* state, size_t step) noexcept nogil:
        """A legal move that a like gold state made, from `step` on, or -1. A shift asks only for the same top."""
        cdef const Configuration* gold
        cdef bint is_alike
        cdef int i
        while step < self.gold.size() and self.path[step].registers[POSITION] == state.registers[POSITION]:
            gold = &self.path[step]
            if gold.top.fields[HEAD] == state.top.fields[HEAD] and self.system.phase(gold) == self.query.phase:
                is_alike = (
                    gold.top.below.fields[HEAD] == state.top.below.fields[HEAD]
                    and gold.cursor.fields[HEAD] == state.cursor.fields[HEAD]
                )
                for i in range(self.query.n_moves):
                    if self.moves[i].code == self.gold[step] and (
                        is_alike or (self.moves[i].effect == PUSH and gold.top.fields[FIRST] == state.top.fields[FIRST])
                    ):
                        return self.gold[step]
            step += 1
        return -1

    cdef float _blame(
        self, const Configuration* state, int32_t code, float d_log_probability, float d_score
    ) except? 1 nogil:
        """Pass back the gradients of a move's log-probability, which is returned, and of its whole score."""
        cdef int i, first, chosen = -1, width = self.scorer.width
        cdef float amount = d_log_probability + d_score, log_probability, probability
        cdef const float* row
        cdef float* d_row
        ask(self.system, state, &self.search.sentence, self.moves.data(), &self.query)
        if not self.scorer.evaluate(&self.query):
            return 0
        first = self.scorer.first_outputs[self.query.phase]
        for i in range(self.scorer.n_choices):
            if self.scorer.choices[i] == first + 1 + (code & COLUMN_MASK):
                chosen = i
        if chosen < 0:
            return 0
        log_probability = self.scorer.log_probabilities[chosen]
        if log_probability > -10 * NEGLIGIBLE and d_score == 0:
            return log_probability
        self.d_hidden.assign(width, 0)
        self._blame_output(first, d_score)
        for i in range(self.scorer.n_choices):
            probability = expf(self.scorer.log_probabilities[i])
            self._blame_output(self.scorer.choices[i], amount * ((i == chosen) - probability))
        for i in range(width):
            self.d_hidden[i] *= self.scorer.mask[i] * (self.scorer.hidden[i] > 0)
        for i in range(self.scorer.n_inputs):
            row = self.scorer.inputs[i]
            if &self.scorer.rows[0, 0] <= row <= &self.scorer.rows[self.d_rows.shape[0] - 1, 0]:
                d_row = &self.d_rows[0, 0] + (row - &self.scorer.rows[0, 0])
            else:
                d_row = &self.d_words[0, 0] + (row - &self.scorer.words[0, 0])
            srparse_add_scaled(d_row, self.d_hidden.data(), 1, width)
        return log_probability

    cdef inline void _blame_output(self, int row, float amount) noexcept nogil:
        if fabsf(amount) > NEGLIGIBLE:
            self.d_biases[row] += amount
            srparse_add_scaled(&self.d_outputs[row, 0], self.scorer.hidden.data(), amount, self.scorer.width)
            srparse_add_scaled(self.d_hidden.data(), &self.scorer.outputs[row, 0], amount, self.scorer.width)
