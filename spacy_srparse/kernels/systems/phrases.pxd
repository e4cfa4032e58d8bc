from libc.stdint cimport int32_t, uint64_t

from ..search.arena cimport Arena
from ..search.sentences cimport Sentence
from ..search.system cimport Analysis, Configuration, Move, Node, TransitionSystem

cdef enum:  # A phrase's own fields.
    FIRST_TAG = 5
    LAST_TAG = 6
    RULE = 7  # A hash of the labels of all children so far, seen through temporary nodes.


cdef class PhraseSystem(TransitionSystem):
    cdef public bint wraps_lone_word  # Whether a sentence of one word must get a phrase, if a rule allows one.
    cdef int replaced_rule, replacing_rule  # Unary ones. In such a sentence, the second is applied for the first.
    # A symbol is a tag, or `temporary`, or a chain of labels: chain_labels[bounds[s]:bounds[s + 1]].
    cdef int temporary  # Of a phrase under way. It comes after the tags, and like them has no labels.
    cdef const int32_t[::1] chain_bounds, chain_labels
    cdef int root_label

    # Binary rule r builds symbol binary[r, 0], headed on the right if binary[r, 1].
    cdef const int32_t[:, ::1] binary
    cdef const int32_t[::1] unary
    # The rules that the treebank licenses. Lists are by symbol, as for chains.
    cdef const int32_t[::1] unary_bounds, unary_rules
    cdef const uint64_t[:, ::1] left_allows, right_allows  # For each symbol, a bit for each binary rule.

    cdef int reduces(
        self, const Node* left, const Node* right, bint may_be_temporary, int first_column, Move* moves
    ) noexcept nogil
    cdef int any_reduces(self, int first_column, Move* moves) noexcept nogil
    cdef int applied_rule(self, int rule, const Sentence* sentence) noexcept nogil
    cdef int unaries(self, const Node* child, int first_column, Move* moves) noexcept nogil
    cdef int shift(
        self, Configuration* state, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil
    cdef Node* combine(self, const Node* left, const Node* right, int rule, Arena[Node]& nodes) except NULL nogil
    cdef Node* project(self, const Node* child, int rule, Arena[Node]& nodes) except NULL nogil
