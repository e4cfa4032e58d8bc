"""The averaged structured perceptron for inexact search (Huang, Fayong and Guo 2012).

Threads find the updates of a minibatch against fixed weights (Zhao and Huang 2013). They are then applied
in the order of the sentences, so the model does not depend on the number of threads.
"""

cimport cython
from libc.math cimport pow
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

import numpy as np

from ..search.arena cimport Arena
from ..search.beam cimport BeamSearch, State
from ..search.decoding cimport best_derivation, extend_prefixes, tag_score
from ..search.features cimport MAX_FEATURES, View
from ..search.scorer cimport Query, ask
from ..search.sentences cimport Sentence, Sentences
from ..search.system cimport COLUMN_MASK, Configuration, Move, Node
from .sparse_scorer cimport SparseScorer
from .store cimport srparse_prefetch
from .weights cimport Cell, Weights

cdef enum:
    SIGHTING_BITS = 26


@cython.final
cdef class Updates:
    """The changes that some sentences ask for."""


@cython.final
cdef class Tally:
    """A hash table in which the features of a gold and a wrong analysis cancel."""

    cdef int clear(self, size_t n_changes) except -1 nogil:
        cdef size_t size = 64
        while 2 * size < 3 * n_changes:
            size *= 2
        self.entries.assign(size, Change(0, 0, 0, 0))
        return 0

    cdef void add(self, const uint32_t* keys, int n_keys, int column, int phase, float amount) noexcept nogil:
        cdef size_t index, mask = self.entries.size() - 1
        cdef Change* entry
        cdef int i
        for i in range(n_keys):
            index = keys[i]  # So the columns of one key lie together, and are applied together.
            entry = &self.entries[index & mask]
            while entry.key and (entry.key != keys[i] or entry.column != column or entry.phase != phase):
                index += 1
                entry = &self.entries[index & mask]
            entry[0] = Change(keys[i], column, phase, entry.amount + amount)

    cdef double squared_norm(self) noexcept nogil:
        cdef size_t i
        cdef double total = 0
        for i in range(self.entries.size()):
            total += self.entries[i].amount * self.entries[i].amount
        return total

    cdef int hand_over(self, double scale, Updates updates) except -1 nogil:
        cdef size_t i
        for i in range(self.entries.size()):
            if self.entries[i].amount != 0:
                self.entries[i].amount *= scale
                updates.changes.push_back(self.entries[i])
        return 0


@cython.final
cdef class ViolationFinder:
    """One thread's part of training: search beside the gold derivation, and compare their features."""

    cdef BeamSearch search
    cdef SparseScorer scorer
    cdef bint early
    cdef double margin, damping, local_rate
    cdef float dropout
    cdef Arena[Node] nodes
    cdef vector[int32_t] gold, predicted
    cdef vector[Configuration] gold_path, predicted_path
    cdef vector[double] gold_prefixes
    cdef vector[Move] moves
    cdef Tally tally

    def __cinit__(
        self, BeamSearch search not None, bint early, double margin, float dropout, double damping, double local_rate=0
    ):
        self.search, self.scorer, self.tally = search, <SparseScorer?>search.scorer, Tally()
        self.early, self.margin, self.dropout, self.damping = early, margin, dropout, damping
        self.local_rate = local_rate

    def find(
        self, Sentences sentences not None, list oracles not None, Py_ssize_t start, Py_ssize_t stop, uint64_t seed
    ):
        """The updates for sentences `start` to `stop`, whose gold derivations are in `oracles`."""
        cdef Updates updates = Updates()
        cdef vector[vector[int32_t]] golds
        cdef const int32_t[::1] codes
        cdef Py_ssize_t index
        self.search.check(sentences)
        sentences.check_range(start, stop)
        if len(oracles) != len(sentences):
            raise ValueError("each sentence needs one gold derivation")
        golds.resize(stop - start)
        for index in range(start, stop):
            codes = oracles[index]
            golds[index - start].assign(&codes[0], &codes[0] + codes.shape[0])
        with nogil:
            for index in range(start, stop):
                self.gold.swap(golds[index - start])
                self.scorer.drop_templates(self.dropout, (seed << 20) + index)
                self._learn(sentences.get(index), updates)
        return updates

    cdef int _learn(self, Sentence sentence, Updates updates) except -1 nogil:
        cdef const State* rival = NULL
        cdef const State* best
        cdef double violation, worst = 0
        cdef size_t step
        self.nodes.clear()
        self.search.begin(sentence)
        self.search.system.follow(self.gold.data(), self.gold.size(), &sentence, self.nodes, self.gold_path)
        if not self.search.system.is_final(&self.gold_path.back(), &sentence):
            raise ValueError("the gold derivation is incomplete")
        self.moves.resize(self.search.system.max_moves(&sentence))
        if self.local_rate:
            for step in range(self.gold.size()):
                self._correct(step, updates)
        step = 0
        self.gold_prefixes.assign(1, 0)
        while step < self.gold.size() or not self.search.finished():
            if step == self.gold.size():
                self._idle()
            if step + 1 == self.gold_prefixes.size():
                extend_prefixes(self.search, self.gold, self.gold_path, self.gold_prefixes)
            self.search.advance(self.gold[step], self.margin)
            step += 1
            best = self.search.beam[0]
            violation = best.prefix - self.gold_prefixes[step]
            if self.early:
                if violation >= -1e-6:
                    rival = best
                if not self.search.holds_gold():
                    break
            elif not best.is_gold and violation >= worst:
                rival, worst = best, violation
        if rival != NULL and not self.search.beam[0].is_gold:
            self._compare(rival, updates)
        return 0

    cdef int _correct(self, size_t step, Updates updates) except -1 nogil:
        """If another move is too near the gold one in its own state, ask for the gold one."""
        cdef Query query
        cdef uint32_t keys[MAX_FEATURES]
        cdef int i, n_keys, rival = -1, column = self.gold[step] & COLUMN_MASK
        cdef float gold_score = 1e30
        ask(self.search.system, &self.gold_path[step], &self.search.sentence, self.moves.data(), &query)
        if query.n_moves < 2:
            return 0
        self.scorer.score(&query, 1)
        for i in range(query.n_moves):
            if query.moves[i].code & COLUMN_MASK == column:
                gold_score = query.moves[i].score
            elif rival < 0 or query.moves[i].score > query.moves[rival].score:
                rival = i
        if rival >= 0 and query.moves[rival].score + self.margin / 2 > gold_score:
            n_keys = self.scorer.extract(&query.view, query.phase, keys)
            for i in range(n_keys):
                updates.changes.push_back(Change(keys[i], column, query.phase, self.local_rate))
                updates.changes.push_back(
                    Change(keys[i], query.moves[rival].code & COLUMN_MASK, query.phase, -self.local_rate)
                )
        return 0

    cdef int _idle(self) except -1 nogil:
        """Pad the gold derivation by one move, to keep up with longer ones."""
        cdef Configuration state = self.gold_path.back()
        cdef Move* moves = self.moves.data()
        if self.search.system.legal_moves(&state, &self.search.sentence, moves) != 1:
            raise RuntimeError("a final state must have exactly one move")
        self.search.system.apply(&state, state.top.below, moves[0].code, &self.search.sentence, self.nodes)
        self.gold.push_back(moves[0].code)
        self.gold_path.push_back(state)
        return 0

    cdef int _compare(self, const State* rival, Updates updates) except -1 nogil:
        """Ask for the gold prefix's features less the rival's, in a step that shrinks as they grow."""
        cdef size_t step, fork = 0
        cdef double tag_change = 0, scale
        best_derivation(rival, self.predicted)
        self.search.system.follow(
            self.predicted.data(), self.predicted.size(), &self.search.sentence, self.nodes, self.predicted_path
        )
        while fork < self.predicted.size() and self.predicted[fork] == self.gold[fork]:
            fork += 1
        self.tally.clear(2 * (self.predicted.size() - fork) * self.scorer.max_keys())
        for step in range(fork, self.predicted.size()):
            self._count(&self.gold_path[step], self.gold[step], 1)
            self._count(&self.predicted_path[step], self.predicted[step], -1)
            tag_change += tag_score(&self.search.sentence, &self.gold_path[step], self.gold[step])
            tag_change -= tag_score(&self.search.sentence, &self.predicted_path[step], self.predicted[step])
        scale = pow(max(self.tally.squared_norm(), 100.0) / 100, -self.damping)
        self.tally.hand_over(scale, updates)
        updates.tag_changes.push_back(scale * tag_change)
        updates.n_mistakes += 1
        return 0

    cdef void _count(self, const Configuration* state, int32_t code, float amount) noexcept nogil:
        cdef View view
        cdef uint32_t keys[MAX_FEATURES]
        cdef int phase = self.search.system.phase(state)
        self.search.system.look(state, &view)
        self.tally.add(keys, self.scorer.extract(&view, phase, keys), code & COLUMN_MASK, phase, amount)


@cython.final
cdef class Perceptron:
    """Weights in training. A feature gets a row only at its `min_updates`th update, and most never do."""

    cdef readonly tuple weights
    cdef readonly double tag_weight
    cdef double tag_total
    cdef readonly long long n_batches
    cdef int min_updates
    cdef uint8_t[::1] sightings

    def __cinit__(self, tuple weights not None, double tag_weight, int min_updates):
        if not all([isinstance(table, Weights) for table in weights]):
            raise TypeError("the perceptron needs tables that can learn")
        self.weights, self.tag_weight, self.min_updates = weights, tag_weight, min(min_updates, 255)
        self.sightings = np.zeros(1 << SIGHTING_BITS, np.uint8)

    def apply(self, list batch not None):
        """Apply the `Updates` of one minibatch. No search may run meanwhile."""
        cdef Updates updates
        cdef Weights weights
        cdef int phase
        cdef double change, tag_change = 0
        if not all([isinstance(each, Updates) for each in batch]):
            raise TypeError("a minibatch holds Updates only")
        # Nothing here may depend on how the minibatch was divided, not even the order of a sum.
        for phase, weights in enumerate(self.weights):
            for updates in batch:
                with nogil:
                    self._apply(updates.changes, phase, weights)
        for updates in batch:
            for change in updates.tag_changes:
                tag_change += change
        self.tag_weight += tag_change
        self.tag_total += tag_change * self.n_batches
        self.n_batches += 1

    def averaged(self):
        """The mean over all minibatches: each table's rows, as `Weights.to_rows` gives them, and the tag weight."""
        share = -1.0 / max(1, self.n_batches)
        return [table.to_rows(share) for table in self.weights], self.tag_weight + share * self.tag_total

    cdef int _apply(self, const vector[Change]& changes, int phase, Weights weights) except -1 nogil:
        cdef size_t i
        cdef const Change* change
        cdef uint8_t* sightings
        cdef Cell cell
        for i in range(changes.size()):
            change = &changes.const_data()[i]
            if i + 8 < changes.size() and change[8].phase == phase:
                weights.expect(change[8].key)
                srparse_prefetch(&self.sightings[change[8].key >> (32 - SIGHTING_BITS)])
            if change.phase != phase or change.column >= weights.n_columns:
                continue
            sightings = &self.sightings[change.key >> (32 - SIGHTING_BITS)]
            if sightings[0] + 1 < self.min_updates and not weights.contains(change.key):
                sightings[0] += 1
                continue
            weights.locate(change.key, change.column, &cell)
            cell.weight[0] += change.amount
            cell.memory[0] += change.amount * self.n_batches
        return 0
