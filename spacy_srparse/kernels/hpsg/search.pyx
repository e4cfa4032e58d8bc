"""The three searches of Ninomiya et al. (2009): deterministic, with backtracking, and best-first."""

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int32_t
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from ..search.sentences cimport Sentences
from .actions cimport ACTION, ENTRY, SHIFT, Actions, Option, State, best_option

SEARCHES = ("deterministic", "backtrack", "best-first")
STATUSES = ("sentential", "non-sentential", "dead-end")

cdef enum:
    DETERMINISTIC = 0
    BACKTRACK = 1

cdef enum:
    SENTENTIAL = 0
    NON_SENTENTIAL = 1
    DEAD_END = 2

cdef double NEGLIGIBLE = -12  # An action with a lower log-probability is never tried.

ctypedef pair[double, int32_t] Ranked  # A priority, and a state.


@cython.final
cdef class Search:
    """A sentence of n words takes at most 8n actions, which bounds the states that are expanded.

    Backtracking expands at most `max_backtracks` + 1 times as many, and best-first search `beam_width` times.
    """

    cdef Actions actions
    cdef vector[Option] options, entries
    cdef priority_queue[Ranked] agenda
    cdef vector[double] best_scores  # By the number of actions taken.
    cdef vector[int32_t] n_expanded  # Likewise.

    def __cinit__(self, Actions actions not None):
        self.actions = actions

    def parse(
        self, Sentences sentences not None, Py_ssize_t start, Py_ssize_t stop, search, int max_backtracks,
        double threshold, int beam_width, list guides=None, float guide_weight=0
    ):
        """For each sentence: its moves, the ranks of its tags, its status, and its log-probability.

        `guides` has the moves of an advised derivation, or none, for each sentence from `start` on.
        """
        cdef int kind = SEARCHES.index(search), state
        cdef Py_ssize_t index
        sentences.check_range(start, stop)
        self.actions.check(sentences)
        if not threshold >= 1 or beam_width < 1:
            raise ValueError("the threshold and the width of the beam must be at least 1")
        if guides is not None and (len(guides) != stop - start or not 0 <= guide_weight <= 1000):
            raise ValueError("each sentence needs a guide, and their weight must be from 0 to 1000")
        self.actions.guide_weight = guide_weight
        results = []
        for index in range(start, stop):
            self.actions.guide.read(
                guides[index - start] if guides else (), self.actions.signs, sentences.get(index).length
            )
            with nogil:
                self.actions.begin(sentences.get(index))
                self.agenda = priority_queue[Ranked]()
                if kind == DETERMINISTIC:
                    state = self._descend(0, False)
                elif kind == BACKTRACK:
                    state = self._backtrack(max_backtracks)
                else:
                    state = self._best_first(log(threshold), beam_width)
            results.append(self._result(state))
        return results

    cdef int _descend(self, int state, bint keeps_rivals) except -1 nogil:
        """Take the best action until the parse ends, or none is left."""
        cdef Option action, entry
        while not self.actions.states[state].is_finished:
            self.actions.list_actions(state, self.options)
            if self.options.empty():
                break
            self.actions.weigh(ACTION, state, self.options, NULL)
            action = self.options[best_option(self.options)]
            if action.column == SHIFT or (keeps_rivals and self.options[0].column == SHIFT):
                self.actions.list_entries(state, self.entries)
                self.actions.weigh(ENTRY, state, self.entries, NULL)
                entry = self.entries[best_option(self.entries)]
            if keeps_rivals:
                self._keep_rivals(state, action, entry)
            if action.column == SHIFT:
                state = self.actions.shift(state, entry, action.score + entry.score)
            else:
                state = self.actions.act(state, action, action.score)
        return state

    cdef int _keep_rivals(self, int state, Option action, Option entry) except -1 nogil:
        """Queue the actions not taken, by how little their probability falls short of the best's."""
        cdef double score, best = action.score + (entry.score if action.column == SHIFT else 0)
        cdef size_t i, j
        cdef Option rival
        for i in range(self.options.size()):
            rival = self.options[i]
            if rival.column != SHIFT:
                if rival.column != action.column and rival.score > NEGLIGIBLE:
                    self.agenda.push(Ranked(rival.score - best, self.actions.act(state, rival, rival.score)))
                continue
            for j in range(self.entries.size()):
                score = rival.score + self.entries[j].score
                if score > NEGLIGIBLE and (action.column != SHIFT or self.entries[j].column != entry.column):
                    self.agenda.push(Ranked(score - best, self.actions.shift(state, self.entries[j], score)))
        return 0

    cdef int _backtrack(self, int max_backtracks) except -1 nogil:
        cdef int state = self._descend(0, True), best = state
        while max_backtracks > 0 and self._status(state) != SENTENTIAL and not self.agenda.empty():
            max_backtracks -= 1
            state = self.agenda.top().second
            self.agenda.pop()
            state = self._descend(state, True)
            best = self._better(best, state)
        return best

    cdef int _best_first(self, double margin, int beam_width) except -1 nogil:
        cdef int state, n_moves, best = 0
        self.best_scores.assign(1, 0)
        self.n_expanded.assign(1, 0)
        self.agenda.push(Ranked(0, 0))
        while not self.agenda.empty():
            state = self.agenda.top().second
            self.agenda.pop()
            if self.actions.states[state].is_finished:
                return state
            n_moves = self.actions.states[state].n_moves
            if self.n_expanded[n_moves] >= beam_width:
                continue
            if self.actions.states[state].score < self.best_scores[n_moves] - margin:
                continue
            self.n_expanded[n_moves] += 1
            if not self._expand(state, margin):
                best = self._better(best, state) if best else state
        # With no dead end, the beam lost every path to a rival that it had no room for.
        return best if best else self._descend(0, False)

    cdef bint _expand(self, int state, double margin) except -1 nogil:
        """Queue the successors that are within `margin` of the best with as many actions. False at a dead end."""
        cdef size_t i, j, n_moves = self.actions.states[state].n_moves + 1
        cdef double score, base = self.actions.states[state].score
        cdef Option action
        if n_moves == self.best_scores.size():
            self.best_scores.push_back(-INFINITY)
            self.n_expanded.push_back(0)
        cdef double* best = &self.best_scores[n_moves]
        self.actions.list_actions(state, self.options)
        self.actions.weigh(ACTION, state, self.options, NULL)
        for i in range(self.options.size()):
            if self.options[i].column != SHIFT:
                best[0] = max(best[0], base + self.options[i].score)
        for i in range(self.options.size()):
            action = self.options[i]
            if action.score < NEGLIGIBLE or base + action.score < best[0] - margin:
                continue
            if action.column != SHIFT:
                self.agenda.push(Ranked(base + action.score, self.actions.act(state, action, action.score)))
                continue
            self.actions.list_entries(state, self.entries)
            self.actions.weigh(ENTRY, state, self.entries, NULL)
            best[0] = max(best[0], base + (<double>action.score + self.entries[best_option(self.entries)].score))
            for j in range(self.entries.size()):
                score = <double>action.score + self.entries[j].score
                if score >= NEGLIGIBLE and base + score >= best[0] - margin:
                    self.agenda.push(Ranked(base + score, self.actions.shift(state, self.entries[j], score)))
        return not self.options.empty()

    cdef int _better(self, int first, int second) noexcept nogil:
        """A success beats a dead end, and otherwise the more probable state wins."""
        cdef const State* a = &self.actions.states[first]
        cdef const State* b = &self.actions.states[second]
        if a.is_finished != b.is_finished:
            return first if a.is_finished else second
        return second if b.score > a.score else first

    cdef int _status(self, int state) noexcept nogil:
        cdef const State* last = &self.actions.states[state]
        if not last.is_finished:
            return DEAD_END
        return SENTENTIAL if self.actions.signs.summaries[last.sign].is_sentential else NON_SENTENTIAL

    cdef tuple _result(self, int last):
        cdef const State* state = &self.actions.states[last]
        moves, ranks = [], []
        while state.n_moves:
            if not state.is_finished:
                moves.append(state.move)
            if state.move >= self.actions.signs.first_shift:
                ranks.append(state.rank)
            state = &self.actions.states[state.previous]
        moves.reverse()
        ranks.reverse()
        return moves, ranks, STATUSES[self._status(last)], self.actions.states[last].score
