"""What the dependency systems share: nodes, labels, the bilingual features, and the way back to a tree.

An arc takes two steps. An even step chooses the structure, among three or four columns, and the odd step
after it the label, from templates of its own. After any other move the odd step is an unscored pause.
"""

from libc.stdint cimport INT32_MAX, int32_t, uint32_t
from libcpp.vector cimport vector

import numpy as np

from ..search.arena cimport Arena
from ..search.sentences cimport Sentences
from ..search.system cimport (
    ABSENT, CHOICE_SHIFT, FIRST, HEAD, LABEL, LAST, POP, POSITION, REPLACE, STEP, TAG, UNSCORED, Analysis
)
from .alignment cimport LINKS_BEFORE_COLUMN, LINKS_THROUGH_COLUMN, N_COLUMNS, REACH, TARGET, TOTAL_LINKS

# The templates' names for a node's fields, for the words that it points at, and for a state's registers.
FIELDS = {"l": LABEL, "t": TAG, "vl": LEFT_COUNT, "vr": RIGHT_COUNT, "sl": LEFT_LABELS, "sr": RIGHT_LABELS}
POINTERS = {
    "": (HEAD, 0),
    "first": (FIRST, 0),
    "last": (LAST, 0),
    "before": (FIRST, -1),
    "previous": (HEAD, -1),
    "next": (HEAD, 1),
}
REGISTERS = {
    "side": PENDING,
    "c": CONTIGUITY,
    "cR": RIGHT_CONTIGUITY,
    "target_distance": TARGET_DISTANCE,
    "next_target_distance": NEXT_TARGET_DISTANCE,
}
COLUMNS = (SHIFT, LEFT, RIGHT, REDUCE)


cdef class ArcSystem(TransitionSystem):
    """Label 0 is the root's. The tables say which tags the treebank has shown at each end of each kind of arc."""

    def __init__(self, head_allows, dependent_allows):
        n_tags, n_columns = np.shape(head_allows)
        if np.shape(dependent_allows) != (n_tags, n_columns) or n_tags < 1 or n_columns < 4 or n_columns % 2:
            raise ValueError("the grammar's tables are inconsistent")
        self.head_allows = np.array(head_allows, bool, order="C").view(np.uint8)
        self.dependent_allows = np.array(dependent_allows, bool, order="C").view(np.uint8)
        self.n_tags, self.n_labels = n_tags, n_columns // 2
        self.n_columns, self.n_actions = (REDUCE + 1, n_columns), n_columns

    cdef int check(self, Sentences sentences) except -1:
        if sentences.n_attributes < N_COLUMNS:
            raise ValueError("the words lack their alignment attributes")
        return TransitionSystem.check(self, sentences)

    cdef bint is_final(self, const Configuration* state, const Sentence* sentence) noexcept nogil:
        return state.registers[STEP] == 4 * sentence.length - 2

    cdef int phase(self, const Configuration* state) noexcept nogil:
        if state.registers[STEP] & 1 == 0:
            return 0
        return 1 if state.registers[PENDING] == LEFT or state.registers[PENDING] == RIGHT else UNSCORED

    cdef int labels(self, int head_tag, int dependent_tag, int direction, bint pops, Move* moves) noexcept nogil:
        """List the labels seen with both tags; failing that, with the dependent's; failing that, all."""
        cdef int strictness, column, count = 0
        for strictness in range(2, -1, -1):
            for column in range(2 + (direction == RIGHT), 2 * self.n_labels, 2):
                moves[count] = Move(column, POP if pops else REPLACE, 0, 0)
                count += (
                    (self.dependent_allows[dependent_tag, column] | (strictness < 1))
                    & (self.head_allows[head_tag, column] | (strictness < 2))
                )
            if count:
                break
        return count

    cdef bint is_label(self, int32_t code, int direction) noexcept nogil:
        return code < 2 * self.n_labels and code & 1 == (direction == RIGHT)

    cdef Node* word(
        self, Configuration* state, int32_t code, const Sentence* sentence, Arena[Node]& nodes
    ) except NULL nogil:
        cdef Node* node = self.push_word(state, code, sentence, nodes)
        cdef const uint32_t* links = _links(sentence, node.fields[HEAD])
        cdef int field
        node.fields[LABEL], node.fields[RANK] = ABSENT, code >> CHOICE_SHIFT
        for field in range(LEFT_COUNT, RIGHT_LABELS + 1):
            node.fields[field] = 0
        node.fields[LINKS_BEFORE] = <int32_t>links[LINKS_BEFORE_COLUMN] if links[TARGET] else INT32_MAX
        node.fields[LINKS_THROUGH] = links[LINKS_THROUGH_COLUMN]
        return node

    cdef Node* attach(self, const Node* head, const Node* dependent, int label, Arena[Node]& nodes) except NULL nogil:
        """The head with one more dependent, on the outside. It lies on what the old head lay on."""
        cdef bint is_left = dependent.fields[HEAD] < head.fields[HEAD]
        nodes.push_back(dependent[0])
        cdef Node* attached = &nodes.back()
        nodes.push_back(head[0])
        cdef Node* node = &nodes.back()
        attached.fields[LABEL] = label
        if is_left:
            attached.below, node.left = head.left, attached
            node.fields[FIRST] = dependent.fields[FIRST]
        else:
            attached.below, node.right = head.right, attached
            node.fields[LAST] = dependent.fields[LAST]
        node.fields[LEFT_COUNT if is_left else RIGHT_COUNT] += 1
        node.fields[LEFT_LABELS if is_left else RIGHT_LABELS] |= 1 << (label % 31)
        node.fields[LINKS_BEFORE] = min(head.fields[LINKS_BEFORE], dependent.fields[LINKS_BEFORE])
        node.fields[LINKS_THROUGH] = max(head.fields[LINKS_THROUGH], dependent.fields[LINKS_THROUGH])
        return node

    cdef void compare_with_translation(
        self, Configuration* state, const Node* s1, const Node* s0, const Sentence* sentence
    ) noexcept nogil:
        """Set the four bilingual registers (Huang, Jiang and Liu 2009, table 3), in constant time."""
        cdef int field, position = state.registers[POSITION]
        cdef uint32_t within, spanned
        for field in range(CONTIGUITY, NEXT_TARGET_DISTANCE + 1):
            state.registers[field] = 0
        if _links(sentence, sentence.length - 1)[TOTAL_LINKS] == 0 or s0 == &self.nothing:
            return
        if s1 != &self.nothing:
            # The target span is closed when it holds no more links than the source span does.
            within = _links(sentence, s0.fields[LAST])[TOTAL_LINKS]
            within -= _links(sentence, s1.fields[FIRST] - 1)[TOTAL_LINKS] if s1.fields[FIRST] else 0
            spanned = max(s1.fields[LINKS_THROUGH], s0.fields[LINKS_THROUGH])
            spanned -= min(s1.fields[LINKS_BEFORE], s0.fields[LINKS_BEFORE])
            state.registers[CONTIGUITY] = 1 if within == 0 or spanned == within else 2
            state.registers[TARGET_DISTANCE] = _distance(sentence, s1.fields[HEAD], s0.fields[HEAD])
        if position < sentence.length:
            state.registers[RIGHT_CONTIGUITY] = 1 + (<uint32_t>position >= _links(sentence, s0.fields[FIRST])[REACH])
            state.registers[NEXT_TARGET_DISTANCE] = _distance(sentence, s0.fields[HEAD], position)

    cdef int write_tree(self, const Node* top, const Sentence* sentence, Analysis* analysis) except -1 nogil:
        cdef vector[const Node*] waiting
        cdef const Node* head
        cdef const Node* dependent
        cdef int side
        analysis.ranks.assign(sentence.length, 0)
        analysis.labels.assign(sentence.length, 0)
        analysis.parents.assign(sentence.length, -1)
        waiting.push_back(top)
        while not waiting.empty():
            head = waiting.back()
            waiting.pop_back()
            analysis.ranks[head.fields[HEAD]] = head.fields[RANK]
            for side in range(2):
                dependent = head.right if side else head.left
                while dependent != &self.nothing:
                    analysis.labels[dependent.fields[HEAD]] = dependent.fields[LABEL]
                    analysis.parents[dependent.fields[HEAD]] = head.fields[HEAD]
                    waiting.push_back(dependent)
                    dependent = dependent.below
        return 0


cdef inline const uint32_t* _links(const Sentence* sentence, int position) noexcept nogil:
    return sentence.attributes + <size_t>position * sentence.n_attributes


cdef inline int32_t _distance(const Sentence* sentence, int first, int second) noexcept nogil:
    """A class of the signed distance between two words' first targets, or of which of them has none."""
    cdef long long origin = _links(sentence, first)[TARGET], target = _links(sentence, second)[TARGET]
    if origin == 0 or target == 0:
        return 1 + (origin == 0) + 2 * (target == 0)
    cdef long long size = max(target - origin, origin - target)
    cdef int32_t size_class = size if size < 3 else 3 if size < 5 else 4
    return 10 + (size_class if target > origin else -size_class)
