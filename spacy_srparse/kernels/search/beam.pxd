cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from .arena cimport Arena
from .features cimport Place
from .scorer cimport Query, Scorer
from .sentences cimport Sentence, Sentences
from .system cimport Configuration, Move, Node, TransitionSystem

cdef enum:
    NO_MOVE = -1


cdef struct Way:  # One way to build a state's top node.
    const State* source  # The state that made the move. NULL after a shift, where an inside derivation starts.
    const State* predictor  # For a move that pops: the state that held the node below.
    int32_t code
    double inside
    Way* next  # The next best way, kept for k-best lists.


cdef struct Edge:  # Of the graph-structured stack: a state that can lie below this one.
    const State* predictor
    double score  # Of the shift from there, which differs between predictors.
    bint is_gold
    Edge* next  # The next best.


cdef struct State:
    Configuration configuration
    uint64_t outline
    double prefix  # The score of the best derivation from the start.
    Way way  # The best. Its `inside` is the score since the top node's first word was shifted, tag included.
    Edge* edges
    bint holds_gold  # The gold derivation is among those packed here.
    bint is_gold  # It is the best of them.


cdef struct Candidate:  # A successor that has a score but is not built yet.
    const State* source
    const Move* move
    const Edge* edge  # For a move that pops.
    double gain  # The move's score with its tag's, and with any margin.


cdef class Restriction:
    cdef int check(self, TransitionSystem system, Sentences sentences) except -1
    cdef bint applies(self, const Sentence* sentence) noexcept nogil
    cdef int prune(
        self, const Configuration* state, const Sentence* sentence, Query* query, Scorer scorer
    ) except -1 nogil


@cython.final
cdef class BeamSearch:
    cdef public Restriction restriction  # Or None.
    cdef TransitionSystem system
    cdef Scorer scorer
    cdef int width
    cdef double cutoff, floor  # The floor is the cutoff below this step's best candidate.
    cdef bint may_merge
    cdef bint merge, is_restricted  # In this sentence.
    cdef vector[Place] signature_places

    cdef Sentence sentence
    cdef vector[State*] beam, previous  # Best first.
    cdef Arena[Node] nodes  # These four are emptied for each sentence.
    cdef Arena[State] states
    cdef Arena[Edge] edges
    cdef Arena[Way] ways
    cdef vector[Query] queries
    cdef vector[Move] moves
    cdef vector[Candidate] candidates
    cdef vector[pair[double, int]] agenda  # Prefix scores and negated candidate indices.

    cdef int check(self, Sentences sentences) except -1
    cdef int begin(self, Sentence sentence) except -1 nogil
    cdef int restart(self, Configuration configuration) except -1 nogil
    cdef bint holds_gold(self) noexcept nogil
    cdef bint finished(self) noexcept nogil
    cdef int advance(self, int32_t gold, double margin) except -1 nogil

    cdef int _score_moves(self) except -1 nogil
    cdef int _propose(self, Candidate candidate) except -1 nogil
    cdef void _move_best_last(self) noexcept nogil
    cdef int _admit(self, Candidate candidate, double prefix, int32_t gold) except -1 nogil
    cdef int _absorb(self, State* twin, const State* state, const Edge* edge) except -1 nogil
    cdef bint _are_alike(self, const State* one, const State* other) noexcept nogil
