"""What the beam search asks of a transition system, and the parts that all systems share."""

from libc.stdint cimport int32_t

from .arena cimport Arena

RANK_SHIFT = CHOICE_SHIFT
POSITION_REGISTER, STEP_REGISTER = POSITION, STEP


cdef class TransitionSystem:
    """A subclass supplies the methods from `is_final` to `write_tree`."""

    def __cinit__(self):
        cdef int field
        for field in range(N_FIELDS):
            self.nothing.fields[field] = ABSENT
        self.nothing.left = self.nothing.right = self.nothing.below = &self.nothing

    cdef Configuration start(self) noexcept nogil:
        cdef Configuration state
        cdef int register_index
        state.top = state.cursor = &self.nothing
        for register_index in range(N_FIELDS):
            state.registers[register_index] = 0
        return state

    cdef bint is_final(self, const Configuration* state, const Sentence* sentence) noexcept nogil:
        return True

    cdef int phase(self, const Configuration* state) noexcept nogil:
        return 0

    cdef int legal_moves(self, const Configuration* state, const Sentence* sentence, Move* moves) noexcept nogil:
        """List at least one move, those of one column together, and return their number.

        Where derivations differ in length, a final state's one move is to idle.
        """
        return 0

    cdef bint is_possible(self, const Configuration* state, const Sentence* sentence, int32_t code) noexcept nogil:
        """Whether `apply` can make this move, licensed by the treebank or not."""
        return False

    cdef int apply(
        self, Configuration* state, const Node* below, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except -1 nogil:
        """Make a move in place. `below` stands for state.top.below, of which a merged state has several."""
        return 0

    cdef void look(self, const Configuration* state, View* view) noexcept nogil:
        """Fill the first `n_addresses` of the view."""

    cdef int write_tree(self, const Node* top, const Sentence* sentence, Analysis* analysis) except -1 nogil:
        """Turn the node on top of a final state into the tree that users see."""
        return 0

    cdef int check(self, Sentences sentences) except -1:
        if sentences.n_tags > self.n_tags:
            raise ValueError(f"the lattice has tag {sentences.n_tags - 1}, of {self.n_tags} known")
        return 0

    cdef int max_moves(self, const Sentence* sentence) noexcept nogil:
        return self.n_actions + 2 * sentence.max_tags

    cdef int shifts(
        self, const Configuration* state, const Sentence* sentence, int column, Move* moves
    ) noexcept nogil:
        """List one shift for each tag that the lattice offers the next word."""
        cdef size_t start = <size_t>state.registers[POSITION] * sentence.max_tags
        cdef int rank = 0
        if state.registers[POSITION] == sentence.length:
            return 0
        while rank < sentence.max_tags and sentence.tags[start + rank] >= 0:
            moves[rank] = Move(column | (rank << CHOICE_SHIFT), PUSH, sentence.tag_scores[start + rank], 0)
            rank += 1
        return rank

    cdef bint can_shift(self, const Configuration* state, const Sentence* sentence, int32_t code) noexcept nogil:
        cdef int position = state.registers[POSITION], rank = code >> CHOICE_SHIFT
        return (
            position < sentence.length
            and 0 <= rank < sentence.max_tags
            and sentence.tags[<size_t>position * sentence.max_tags + rank] >= 0
        )

    cdef Node* push_word(
        self, Configuration* state, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except NULL nogil:
        """Shift the next word, labelled with its tag. The system fills in its own fields."""
        cdef int position = state.registers[POSITION]
        nodes.push_back(self.nothing)
        cdef Node* word = &nodes.back()
        word.fields[TAG] = sentence.tags[<size_t>position * sentence.max_tags + (code >> CHOICE_SHIFT)]
        word.fields[LABEL] = word.fields[TAG]
        word.fields[HEAD] = word.fields[FIRST] = word.fields[LAST] = position
        word.below = state.top
        state.top = word
        state.registers[POSITION] += 1
        return word

    cdef int follow(
        self,
        const int32_t* codes,
        Py_ssize_t n_codes,
        const Sentence* sentence,
        Arena[Node]& nodes,
        vector[Configuration]& path,
    ) except -1 nogil:
        """Make the moves from the start, and list the n_codes + 1 states on the way."""
        cdef Configuration state = self.start()
        cdef Py_ssize_t step
        path.clear()
        path.push_back(state)
        for step in range(n_codes):
            if codes[step] < 0 or not self.is_possible(&state, sentence, codes[step]):
                raise ValueError("the derivation has an impossible move")
            self.apply(&state, state.top.below, codes[step], sentence, nodes)
            state.registers[STEP] += 1
            path.push_back(state)
        return 0

    def next_moves(self, Sentences sentences not None, Py_ssize_t index, const int32_t[::1] derivation not None):
        """The codes of the moves that are legal after `derivation`: none once it is complete."""
        cdef Arena[Node] nodes
        cdef vector[Move] moves
        cdef Configuration state = self._after(sentences, index, derivation, nodes)
        cdef Sentence sentence = sentences.get(index)
        if self.is_final(&state, &sentence):
            return []
        moves.resize(self.max_moves(&sentence))
        return [moves[i].code for i in range(self.legal_moves(&state, &sentence, moves.data()))]

    def registers(self, Sentences sentences not None, Py_ssize_t index, const int32_t[::1] derivation not None):
        cdef Arena[Node] nodes
        cdef Configuration state = self._after(sentences, index, derivation, nodes)
        return [state.registers[i] for i in range(N_FIELDS)]

    def states(
        self, Sentences sentences not None, Py_ssize_t index, const int32_t[::1] derivation not None, size_t depth
    ):
        """Before each move and after the last: the registers, and the top nodes' labels and heads, from the top."""
        cdef Arena[Node] nodes
        cdef vector[Configuration] path
        cdef Configuration state
        cdef const Node* node
        cdef list stack, found = []
        self.check(sentences)
        sentences.check_range(index, index + 1)
        cdef Sentence sentence = sentences.get(index)
        self.follow(&derivation[0], derivation.shape[0], &sentence, nodes, path)
        for state in path:
            node, stack = state.top, []
            while node != &self.nothing and <size_t>len(stack) < depth:
                stack.append((node.fields[LABEL], node.fields[HEAD]))
                node = node.below
            found.append(([state.registers[i] for i in range(N_FIELDS)], stack))
        return found

    def replay(self, Sentences sentences not None, Py_ssize_t index, const int32_t[::1] derivation not None):
        """The tree that a complete derivation builds: its ranks, labels, parents and head children."""
        cdef Arena[Node] nodes
        cdef Analysis analysis
        cdef Configuration state = self._after(sentences, index, derivation, nodes)
        cdef Sentence sentence = sentences.get(index)
        if not self.is_final(&state, &sentence):
            raise ValueError("the derivation is incomplete")
        self.write_tree(state.top, &sentence, &analysis)
        return analysis.ranks, analysis.labels, analysis.parents, analysis.head_children

    cdef Configuration _after(
        self, Sentences sentences, Py_ssize_t index, const int32_t[::1] derivation, Arena[Node]& nodes
    ) except *:
        cdef vector[Configuration] path
        self.check(sentences)
        sentences.check_range(index, index + 1)
        cdef Sentence sentence = sentences.get(index)
        self.follow(&derivation[0], derivation.shape[0], &sentence, nodes, path)
        return path.back()
