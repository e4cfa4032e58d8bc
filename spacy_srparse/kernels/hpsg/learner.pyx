"""Maximum-entropy training of the HPSG parser's classifier, by AdaGrad along gold derivations."""

cimport cython
from libc.math cimport expf, sqrtf
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from ..linear.weights cimport Cell, Weights
from ..search.features cimport Template
from ..search.sentences cimport Sentences
from .actions cimport ACTION, ENTRY, FINISH, FIRST_REDUCE, SHIFT, Actions, Option, best_option
from .signs cimport FIRST_SCHEMA
from .structures cimport FAILED

cdef float SMALLEST_GRADIENT = 0.02  # Smaller ones are skipped, which keeps the rows sparse.


@cython.final
cdef class Learner:
    """With `explores`, a wrongly guessed entry stays on the stack if the gold schemata still apply over it.

    Gold derivations hardly ever clash, so only thus does a classifier learn what to do after a wrong entry.
    """

    cdef Actions actions
    cdef Weights action_weights, entry_weights
    cdef float rate, dropout
    cdef bint explores
    cdef uint64_t seed
    cdef vector[Option] options
    cdef vector[Template] kept
    cdef vector[int32_t] moves, stack

    def __cinit__(self, Actions actions not None, float rate, float dropout, bint explores):
        self.actions, self.rate, self.dropout, self.explores = actions, rate, dropout, explores
        self.action_weights, self.entry_weights = <Weights?>actions.action_weights, <Weights?>actions.entry_weights

    def learn(self, Sentences sentences not None, list derivations):
        """Returns the number of sentences with a wrong guess. A derivation is followed as far as it is legal."""
        cdef Py_ssize_t index
        cdef int move, n_wrong = 0, n_moves = self.actions.signs.first_shift + self.actions.signs.entries.size()
        self.actions.check(sentences)
        sentences.check_range(0, len(derivations))
        for index in range(len(derivations)):
            self.moves = derivations[index]
            for move in self.moves:
                if not FIRST_SCHEMA <= move < n_moves:
                    raise ValueError(f"there is no move {move} to learn")
            with nogil:
                self.actions.begin(sentences.get(index))
                n_wrong += self._follow()
        return n_wrong

    cdef bint _follow(self) except -1 nogil:
        cdef int step, move, column, gold, guess, state = 0, first_shift = self.actions.signs.first_shift
        cdef bint is_wrong = False
        for step in range(<int>self.moves.size() + 1):
            if step == <int>self.moves.size():
                column = FINISH
            else:
                move = self.moves[step]
                column = SHIFT if move >= first_shift else FIRST_REDUCE + move - FIRST_SCHEMA
            self.actions.list_actions(state, self.options)
            gold = self._position(column)
            if gold == FAILED:
                break
            is_wrong |= self._update(ACTION, state, gold) != gold
            if column != SHIFT:
                state = self.actions.act(state, self.options[gold], 0)
                continue
            self.actions.list_entries(state, self.options)
            gold = self._position(move - first_shift)
            if gold == FAILED:  # The lexicon does not offer it, so there is nothing to learn.
                state = self.actions.shift(state, Option(move - first_shift, 0, 0), 0)
                continue
            guess = self._update(ENTRY, state, gold)
            is_wrong |= guess != gold
            if guess != gold and self.explores and self._survives(state, self.options[guess].column, step + 1):
                gold = guess
            state = self.actions.shift(state, self.options[gold], 0)
        return is_wrong

    cdef int _position(self, int column) noexcept nogil:
        cdef int i
        for i in range(<int>self.options.size()):
            if self.options[i].column == column:
                return i
        return FAILED

    cdef bint _survives(self, int state, int entry, int start) except -1 nogil:
        """Whether the gold moves from `start` on apply once this entry is shifted."""
        cdef int step, schema, left, sign = self.actions.signs.entries[entry].sign
        self.stack.clear()  # What comes to lie between the state's own stack and the top sign.
        for step in range(start, <int>self.moves.size()):
            if self.moves[step] >= self.actions.signs.first_shift:
                self.stack.push_back(sign)
                sign = self.actions.signs.entries[self.moves[step] - self.actions.signs.first_shift].sign
                continue
            schema = self.moves[step] - FIRST_SCHEMA
            if self.actions.signs.schemata[schema].non_head == FAILED:
                left = FAILED
            elif self.stack.empty():
                left, state = self.actions.states[state].sign, self.actions.states[state].below
            else:
                left = self.stack.back()
                self.stack.pop_back()
            sign = self.actions.signs.mother(schema, left, sign)
            if sign == FAILED:
                return False
        return True

    cdef int _update(self, int question, int state, int gold) except -1 nogil:
        """One gradient step. Returns the option that the classifier had preferred."""
        cdef int option, key
        cdef float gradient
        cdef Cell cell
        if self.options.size() == 1:
            return 0
        if question == ACTION:
            self.actions.action_features.sample(self.dropout, &self.seed, self.kept)
        else:
            self.actions.entry_features.sample(self.dropout, &self.seed, self.kept)
        self.actions.weigh(question, state, self.options, &self.kept)
        for option in range(<int>self.options.size()):
            gradient = (option == gold) - expf(self.options[option].score)
            if -SMALLEST_GRADIENT < gradient < SMALLEST_GRADIENT:
                continue
            for key in range(<int>self.kept.size()):
                if question == ACTION:
                    self.action_weights.locate(self.actions.keys[key], self.options[option].column, &cell)
                else:
                    self.entry_weights.locate(self.actions.keys[key], self.options[option].column, &cell)
                cell.memory[0] += gradient * gradient
                cell.weight[0] += self.rate * gradient / sqrtf(cell.memory[0] + 0.25)
        return best_option(self.options)
