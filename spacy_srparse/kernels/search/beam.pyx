"""Beam search with dynamic programming (Huang and Sagae 2010; Mi and Huang 2015, figure 2).

States that no template can tell apart are merged, and the stacks become a graph. With c the prefix
score and v the inside score of a state, and a the score of its move:

    PUSH      from p                      (c + a + tag, tag), with an edge to p that carries a
    REPLACE   from q                      (c + a, v + a), with q's edges
    POP       from q, over its edge to p  (c_p + d, v_p + d), with p's edges, where d = edge + v_q + a

Without merging, every move is treated as a REPLACE, and this is plain beam search.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.algorithm cimport pop_heap, push_heap

from .features cimport N_FIELDS, View
from .scorer cimport ask
from .system cimport FIRST, HEAD, LABEL, POP, PUSH, REPLACE, STEP, Effect

MAX_WIDTH = 100000

cdef enum:
    NARROW = 8


cdef class Restriction:
    """Forbids some moves in some sentences. Their states do not merge, since it may read more than a signature has."""

    cdef int check(self, TransitionSystem system, Sentences sentences) except -1:
        return 0

    cdef bint applies(self, const Sentence* sentence) noexcept nogil:
        return False

    cdef int prune(
        self, const Configuration* state, const Sentence* sentence, Query* query, Scorer scorer
    ) except -1 nogil:
        """Leave the scored query one move or more."""
        return 0


@cython.final
cdef class BeamSearch:
    """One thread's search. `signature` lists the (address, field) pairs on which merged states agree.

    With None for a signature no states merge. With a `cutoff`, the beam takes no state that is so far behind.
    """

    def __cinit__(
        self, TransitionSystem system not None, Scorer scorer not None, int width, signature=None, double cutoff=0
    ):
        if not 1 <= width <= MAX_WIDTH:
            raise ValueError(f"the beam's width must be 1 to {MAX_WIDTH}")
        self.system, self.scorer, self.width = system, scorer, width
        self.may_merge = signature is not None and system.can_merge and width > 1
        self.cutoff = 0 if width == 1 else cutoff if cutoff > 0 else INFINITY
        for address, field in signature or ():
            if not (0 <= address < system.n_addresses and 0 <= field < N_FIELDS):
                raise ValueError(f"the signature reads an impossible place: {address}, {field}")
            self.signature_places.push_back(Place(address, field, 0))

    cdef int check(self, Sentences sentences) except -1:
        self.system.check(sentences)
        if self.restriction is not None:
            self.restriction.check(self.system, sentences)
        return self.scorer.check(self.system, sentences)

    cdef int begin(self, Sentence sentence) except -1 nogil:
        self.sentence = sentence
        self.scorer.begin(&self.sentence)
        self.is_restricted = self.restriction is not None and self.restriction.applies(&sentence)
        self.merge = self.may_merge and not self.is_restricted
        self.nodes.clear()
        self.states.clear()
        self.edges.clear()
        self.ways.clear()
        return self.restart(self.system.start())

    cdef int restart(self, Configuration configuration) except -1 nogil:
        """Go on from one state, with a score of 0. Past the start, states must not merge."""
        self.states.push_back(State(configuration, 0, 0, Way(NULL, NULL, NO_MOVE, 0, NULL), NULL, True, True))
        self.beam.assign(1, &self.states.back())
        return 0

    cdef bint holds_gold(self) noexcept nogil:
        cdef size_t i
        for i in range(self.beam.size()):
            if self.beam[i].holds_gold:
                return True
        return False

    cdef bint finished(self) noexcept nogil:
        cdef size_t i
        for i in range(self.beam.size()):
            if not self.system.is_final(&self.beam[i].configuration, &self.sentence):
                return False
        return True

    cdef int advance(self, int32_t gold, double margin) except -1 nogil:
        """Take one step. In training, `gold` is the right move, and leaving the gold path earns `margin`."""
        cdef size_t i
        cdef int j
        cdef const State* source
        cdef const Move* move
        cdef Candidate candidate
        cdef double prefix
        self._score_moves()
        self.beam.swap(self.previous)
        self.beam.clear()
        self.candidates.clear()
        self.agenda.clear()
        self.floor = -INFINITY
        for i in range(self.previous.size()):
            source = self.previous[i]
            for j in range(self.queries[i].n_moves):
                move = &self.queries[i].moves[j]
                candidate = Candidate(source, move, NULL, move.score + <double>self.scorer.tag_weight * move.tag_score)
                if source.holds_gold and move.code != gold:
                    candidate.gain += margin
                if self.merge and move.effect == POP:
                    candidate.edge = source.edges
                self._propose(candidate)
        # Successors are built best first, and only until the beam is full.
        while not self.agenda.empty() and <int>self.beam.size() < self.width:
            self._move_best_last()
            prefix, candidate = self.agenda.back().first, self.candidates[-self.agenda.back().second]
            self.agenda.pop_back()
            if prefix < self.floor:
                break
            self._admit(candidate, prefix, gold)
            if candidate.edge != NULL and candidate.edge.next != NULL:
                candidate.edge = candidate.edge.next
                self._propose(candidate)
        if self.beam.empty():
            raise RuntimeError("the transition system reached a dead end")
        return 0

    cdef int _score_moves(self) except -1 nogil:
        cdef size_t i, room = self.system.max_moves(&self.sentence)
        if self.queries.size() < self.beam.size():
            self.queries.resize(self.beam.size())
        if self.moves.size() < self.beam.size() * room:
            self.moves.resize(self.beam.size() * room)
        for i in range(self.beam.size()):
            ask(self.system, &self.beam[i].configuration, &self.sentence, &self.moves[i * room], &self.queries[i])
        self.scorer.score(self.queries.data(), self.beam.size())
        for i in range(self.beam.size() if self.is_restricted else 0):
            self.restriction.prune(&self.beam[i].configuration, &self.sentence, &self.queries[i], self.scorer)
        return 0

    cdef inline int _propose(self, Candidate candidate) except -1 nogil:
        cdef pair[double, int] entry
        entry.first = candidate.source.prefix + candidate.gain
        if candidate.edge != NULL:
            entry.first = (
                candidate.edge.predictor.prefix + candidate.edge.score + candidate.source.way.inside + candidate.gain
            )
        if entry.first < self.floor:
            return 0
        self.floor = max(self.floor, entry.first - self.cutoff)
        entry.second = -<int>self.candidates.size()  # So that every platform's heap breaks ties alike.
        self.candidates.push_back(candidate)
        self.agenda.push_back(entry)
        if self.width > NARROW:
            push_heap(self.agenda.begin(), self.agenda.end())
        return 0

    cdef inline void _move_best_last(self) noexcept nogil:
        """A narrow beam takes few candidates, and scanning for each is quicker than keeping a heap."""
        cdef pair[double, int]* entries = self.agenda.data()
        cdef pair[double, int] found
        cdef int i, best = 0, last = self.agenda.size() - 1
        cdef double highest = entries[0].first
        if self.width > NARROW:
            pop_heap(self.agenda.begin(), self.agenda.end())
            return
        for i in range(1, last + 1):
            highest = max(highest, entries[i].first)
        while best < last and entries[best].first != highest:
            best += 1
        found = entries[best]
        entries[best], entries[last] = entries[last], found

    cdef int _admit(self, Candidate candidate, double prefix, int32_t gold) except -1 nogil:
        """Build a successor, and add it to the beam or to its twin there."""
        cdef const State* source = candidate.source
        cdef const State* predictor
        cdef const Node* below = source.configuration.top.below
        cdef int32_t code = candidate.move.code
        cdef Effect effect = candidate.move.effect if self.merge else REPLACE
        cdef Edge edge
        cdef size_t i
        cdef State state = source[0]
        state.prefix = prefix
        state.way = Way(source, NULL, code, source.way.inside + candidate.gain, NULL)
        state.holds_gold = source.holds_gold and code == gold
        state.is_gold = source.is_gold and code == gold
        if effect == PUSH:
            state.way.source = NULL
            state.way.inside = <double>self.scorer.tag_weight * candidate.move.tag_score
            edge = Edge(source, candidate.gain - state.way.inside, state.holds_gold, NULL)
        elif effect == POP:
            predictor = candidate.edge.predictor
            below = predictor.configuration.top
            state.way.predictor = predictor
            state.way.inside += predictor.way.inside + candidate.edge.score
            state.edges = predictor.edges
            state.holds_gold = state.holds_gold and candidate.edge.is_gold
            state.is_gold = state.holds_gold and predictor.is_gold
        self.system.apply(&state.configuration, below, code, &self.sentence, self.nodes)
        state.configuration.registers[STEP] += 1
        if self.merge:
            state.outline = _outline(&state.configuration, code if effect == PUSH else NO_MOVE)
            for i in range(self.beam.size()):
                if self.beam[i].outline == state.outline and self._are_alike(self.beam[i], &state):
                    return self._absorb(self.beam[i], &state, &edge if effect == PUSH else NULL)
        if effect == PUSH:
            self.edges.push_back(edge)
            state.edges = &self.edges.back()
        self.states.push_back(state)
        self.beam.push_back(&self.states.back())
        return 0

    cdef int _absorb(self, State* twin, const State* state, const Edge* edge) except -1 nogil:
        """Merge a state into an equivalent, better one: a shift adds a predictor, any other move a way."""
        cdef Edge* last_edge = twin.edges
        cdef Way* last_way = &twin.way
        if edge != NULL:
            while last_edge.next != NULL:
                last_edge = last_edge.next
            self.edges.push_back(edge[0])
            last_edge.next = &self.edges.back()
            twin.holds_gold = twin.holds_gold or edge.is_gold
        # Pruning can leave the worse state with the better inside, which would put a k-best list out of order.
        elif state.way.inside <= twin.way.inside + 1e-9:
            while last_way.next != NULL and last_way.next.inside >= state.way.inside:
                last_way = last_way.next
            self.ways.push_back(state.way)
            self.ways.back().next = last_way.next
            last_way.next = &self.ways.back()
        return 0

    cdef bint _are_alike(self, const State* one, const State* other) noexcept nogil:
        cdef View first, second
        cdef Place place
        self.system.look(&one.configuration, &first)
        self.system.look(&other.configuration, &second)
        for place in self.signature_places:
            if first.nodes[place.address][place.field] != second.nodes[place.address][place.field]:
                return False
        return True


cdef inline uint64_t _outline(const Configuration* state, int32_t shift_code) noexcept nogil:
    """What tells most states apart at a glance. Only states that shifted alike may merge."""
    cdef uint32_t top = (<uint32_t>state.top.fields[FIRST] * 1021 + state.top.fields[HEAD]) * 1021
    return (<uint64_t><uint32_t>shift_code << 32) | <uint32_t>(top + state.top.fields[LABEL])
