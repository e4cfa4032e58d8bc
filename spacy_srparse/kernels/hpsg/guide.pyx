"""A derivation that the search is advised to follow. The advice goes by words, so a search that strays can return."""

cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from .signs cimport FIRST_SCHEMA, Signs
from .structures cimport FAILED


@cython.final
cdef class Guide:
    cdef int read(self, const vector[int32_t]& moves, Signs signs, int n_words) except -1:
        """No moves mean no advice. The move -1 shifts a word with an unknown entry."""
        cdef vector[int32_t] starts
        cdef int32_t move, start
        cdef size_t i, arity
        self.entries.clear()
        self.reduces.clear()
        self.bounds.clear()
        for i in range(moves.size()):
            move = moves[i]
            if move == -1 or signs.first_shift <= move < signs.first_shift + <int>signs.entries.size():
                starts.push_back(self.entries.size())
                self.entries.push_back(max(-1, move - signs.first_shift))
                self.bounds.push_back(self.reduces.size())
                continue
            if not FIRST_SCHEMA <= move < signs.first_shift:
                raise ValueError(f"the guide has the impossible move {move}")
            arity = 1 if signs.schemata[move - FIRST_SCHEMA].non_head == FAILED else 2
            if starts.size() < arity:
                raise ValueError("the guide reduces more signs than it has")
            start = starts.back()
            starts.resize(starts.size() + 1 - arity)
            self.reduces.push_back(Reduce(move - FIRST_SCHEMA, start, starts.back()))
        self.bounds.push_back(self.reduces.size())
        if moves.size() and <int>self.entries.size() != n_words:
            raise ValueError("the guide is of another sentence")
        return 0

    cdef int advice(self, int start, int last_word, int n_unary) noexcept nogil:
        """What to do with a top sign over these words, which `n_unary` unary schemata have just made."""
        cdef int i
        cdef const Reduce* step
        for i in range(self.bounds[last_word], self.bounds[last_word + 1]):
            step = &self.reduces[i]
            if step.start == start and (step.mother_start < start or n_unary == 0):
                return step.schema
            if step.mother_start < start:
                return ANY_BINARY
            n_unary -= step.start == start
        return NO_REDUCE
