"""Spans that must be phrases, for the odd-even system. With s0 over words i to j, and s1 from k:

    no shift    while a span that ends at j starts before i
    no reduce   while a span that starts at i ends after j
    a reduce    to k..j, if that is a span, completes a phrase, with a label that can lead to the span's
    odd step    over a span, supplies the labels that it lacks

Spans that do not cross never forbid both moves. Where the treebank licenses no fitting move, any rule may serve.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from ..search.beam cimport Restriction
from ..search.scorer cimport Query, Scorer
from ..search.sentences cimport Sentence, Sentences
from ..search.system cimport FIRST, LABEL, LAST, POP, PUSH, REPLACE, STEP, Configuration, Move, TransitionSystem
from .phrases cimport PhraseSystem

cdef enum:
    FIRST_RULE = 1
    ANY_PHRASE = 1  # A bit of a set of labels. Each label has one of the others.

cdef enum Fit:
    CROSSES
    IS_PHRASE  # Its labels can be added afterwards.
    HAS_A_LABEL
    FITS


@cython.final
cdef class SpanConstraints(Restriction):
    """`spans` are (first word, last word, label or -1), with the words numbered through the batch."""

    cdef PhraseSystem system
    cdef vector[int] earliest, latest, n_before  # By word: of spans that end there, start there, start before.
    cdef unordered_map[uint64_t, uint64_t] required
    cdef vector[uint64_t] labels  # By symbol.

    def __cinit__(self, PhraseSystem system not None, int n_words, spans):
        cdef int first, last, label, symbol, i
        self.system, self.earliest, self.latest = system, range(n_words), range(n_words)
        self.n_before.resize(n_words + 1)
        for first, last, label in spans:
            if not 0 <= first <= last < n_words:
                raise ValueError("a constraint lies outside the words")
            self.earliest[last], self.latest[first] = min(self.earliest[last], first), max(self.latest[first], last)
            self.required[_key(first, last)] = self._required(first, last) | _bits(label)
            self.n_before[first + 1] += 1
        for i in range(n_words):
            self.n_before[i + 1] += self.n_before[i]
        self.labels.resize(system.chain_bounds.shape[0] - 1)
        for symbol in range(<int>self.labels.size()):
            for i in range(system.chain_bounds[symbol], system.chain_bounds[symbol + 1]):
                if system.chain_labels[i] != system.root_label:
                    self.labels[symbol] |= _bits(system.chain_labels[i])

    cdef int check(self, TransitionSystem system, Sentences sentences) except -1:
        if system is not self.system or len(system.n_columns) != 2 or sentences.n_words != <int>self.latest.size():
            raise ValueError("the constraints are for another system, or other sentences")
        return 0

    cdef bint applies(self, const Sentence* sentence) noexcept nogil:
        return self.n_before[sentence.start + sentence.length] > self.n_before[sentence.start]

    cdef int prune(
        self, const Configuration* state, const Sentence* sentence, Query* query, Scorer scorer
    ) except -1 nogil:
        cdef float lowest = 1e30
        cdef int i, fit = FITS
        if state.top == &self.system.nothing or self._keep(state, sentence, query, FITS):
            return 0
        for i in range(query.n_moves):
            lowest = min(lowest, query.moves[i].score)
        self._list_every_move(state, sentence, query)
        scorer.score(query, 1)
        for i in range(query.n_moves):  # Training never weighed these moves here.
            query.moves[i].score = min(query.moves[i].score - 1, lowest + query.moves[i].score / 1000)
        while fit > CROSSES and not self._keep(state, sentence, query, fit):
            fit -= 1
        return 0

    cdef bint _keep(self, const Configuration* state, const Sentence* sentence, Query* query, int fit) noexcept nogil:
        """Keep the moves that fit so well, if there are any."""
        cdef int i, count = 0
        for i in range(query.n_moves):
            if self._fit(state, sentence, &query.moves[i]) >= fit:
                query.moves[count] = query.moves[i]
                count += 1
        query.n_moves = count or query.n_moves
        return count

    cdef Fit _fit(self, const Configuration* state, const Sentence* sentence, const Move* move) noexcept nogil:
        cdef int i, first = sentence.start + state.top.fields[FIRST], last = sentence.start + state.top.fields[LAST]
        cdef int symbol = state.top.fields[LABEL]
        cdef uint64_t required, found = self.labels[symbol]
        if move.effect == PUSH:
            return FITS if self.earliest[last] >= first else CROSSES
        if move.effect == POP:
            if self.latest[first] > last:
                return CROSSES
            first = sentence.start + state.top.below.fields[FIRST]
            symbol = self.system.binary[move.code - FIRST_RULE, 0]
            found = self.labels[symbol]
        elif move.code >= FIRST_RULE:
            found |= self.labels[self.system.unary[move.code - FIRST_RULE]]
        required = self._required(first, last)
        if required & ~found == 0:
            return FITS
        if not found:
            return CROSSES
        if move.effect == POP:
            for i in range(self.system.unary_bounds[symbol], self.system.unary_bounds[symbol + 1]):
                if required & ~(found | self.labels[self.system.unary[self.system.unary_rules[i]]]) == 0:
                    return FITS
        if move.effect == REPLACE and move.code >= FIRST_RULE:
            return CROSSES if self.labels[symbol] else IS_PHRASE  # No label that was not asked for.
        return HAS_A_LABEL if required & found != ANY_PHRASE else IS_PHRASE

    cdef void _list_every_move(self, const Configuration* state, const Sentence* sentence, Query* query) noexcept nogil:
        cdef int i
        if state.registers[STEP] & 1:
            query.phase, query.n_moves = 1, FIRST_RULE + self.system.unary.shape[0]
            for i in range(query.n_moves):
                query.moves[i] = Move(i, REPLACE, 0, 0)
            return
        query.n_moves = self.system.shifts(state, sentence, 0, query.moves)
        if state.top.below != &self.system.nothing:
            query.n_moves += self.system.any_reduces(FIRST_RULE, query.moves + query.n_moves)

    cdef inline uint64_t _required(self, int first, int last) noexcept nogil:
        return self.required[_key(first, last)] if self.required.count(_key(first, last)) else 0


cdef inline uint64_t _key(int first, int last) noexcept nogil:
    return (<uint64_t>first << 32) | <uint64_t>last


cdef inline uint64_t _bits(int label) noexcept nogil:
    return ANY_PHRASE | (2ULL << (label % 63) if label >= 0 else 0)
