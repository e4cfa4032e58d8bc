"""What becomes of each arc of a projective tree, when the words are put in their translation's order.

A phrase tends to be translated in one piece, beside its head (Fox 2002). So a wrong arc often spans words of
other phrases there, or its dependent's phrase falls apart. A place is a linked word's rank in that order.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint8_t, uint32_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

import numpy as np

cdef enum:  # An arc's features. Each is 0 where the links do not tell. Saved rerankers depend on all of this.
    SOURCE_DISTANCE  # From the head, with its sign.
    LINKED_ENDS  # Which of the two words have links.
    SIZE  # The linked words of the dependent's phrase.
    INTRUDERS  # Other words among them.
    PIECES  # The runs that those cut it into.
    DISTANCE
    SIDES  # Of the head on which the phrase has words, before and after the translation.
    STRANGERS_BETWEEN  # Words between the two that are not of the head's phrase.
    RELATIVES_BETWEEN  # Those that are, but not of the dependent's.
    SISTERS_PASSED
    SISTERS_OVERLAPPED
    SISTERS_BETWEEN  # Before and after the translation.
    GRANDPARENT_ORDER
    GAP  # From the head to the phrase's nearest word.
    GAP_IN_WORDS  # The same, with the translation's unlinked words.
    NEIGHBOUR_ORDER  # Of the phrase and the next linked word on its head's side in the source.
    NEIGHBOUR_DISTANCE
    N_ARC_FEATURES

cdef enum:
    NOWHERE = -1

N_FEATURES, N_VALUES = N_ARC_FEATURES, 17


cdef struct Phrase:  # A word with all that depends on it.
    int first, last
    int size, lowest, highest  # Of its places.
    int anchor, anchor_depth  # The place of its topmost linked word.


def describe_arcs(const uint32_t[:] targets not None, const int32_t[:, ::1] heads not None):
    """[tree, word, feature], for some trees of one sentence. `targets` is the column `target` of its links."""
    cdef Py_ssize_t tree, n_words = targets.shape[0]
    if heads.shape[1] != n_words or np.max(heads, initial=-1) >= n_words:
        raise ValueError("each word needs a head within the sentence")
    features = np.zeros((heads.shape[0], n_words, N_ARC_FEATURES), np.uint8)
    cdef uint8_t[:, :, ::1] cells = features
    cdef Reordering reordering = Reordering(targets)
    cdef int word
    with nogil:
        for tree in range(heads.shape[0] if n_words else 0):
            reordering.read(&heads[tree, 0])
            for word in range(n_words):
                if heads[tree, word] >= 0:
                    reordering.describe(word, heads[tree, word], &cells[tree, word, 0])
    return features


@cython.final
@cython.internal
cdef class Reordering:
    cdef int n_words
    cdef vector[int] places  # By word.
    cdef vector[int] words  # By place.
    cdef vector[long long] targets  # By place.
    cdef const int32_t* heads
    cdef vector[Phrase] phrases

    def __cinit__(self, const uint32_t[:] targets not None):
        given = np.asarray(targets)
        order = np.argsort(given, kind="stable")[np.count_nonzero(given == 0):]
        places = np.full(len(given), NOWHERE)
        places[order] = np.arange(len(order))
        self.n_words, self.places = len(given), places.tolist()
        self.words, self.targets = order.tolist(), given[order].tolist()

    cdef int read(self, const int32_t* heads) except -1 nogil:
        cdef int word, above, depth, place
        cdef Phrase* phrase
        self.heads = heads
        self.phrases.assign(self.n_words, Phrase(INT32_MAX, -1, 0, INT32_MAX, -1, NOWHERE, INT32_MAX))
        for word in range(self.n_words):
            above, depth, place = word, 0, self.places[word]
            while above >= 0:
                if depth == self.n_words:
                    raise ValueError("the heads form a cycle")
                phrase = &self.phrases[above]
                phrase.first, phrase.last = min(phrase.first, word), word
                if place != NOWHERE:
                    phrase.size += 1
                    phrase.lowest, phrase.highest = min(phrase.lowest, place), max(phrase.highest, place)
                    if depth < phrase.anchor_depth:
                        phrase.anchor, phrase.anchor_depth = place, depth
                above, depth = heads[above], depth + 1
        return 0

    cdef void describe(self, int word, int head, uint8_t* features) noexcept nogil:
        cdef const Phrase* own = &self.phrases[word]
        cdef int place, n_pieces = 1, origin = self._origin(word, head), grandparent = self.heads[head]
        features[SOURCE_DISTANCE] = _signed_class(word - head)
        features[LINKED_ENDS] = 1 + (self.places[word] != NOWHERE) + 2 * (self.places[head] != NOWHERE)
        features[SIZE] = _class(own.size)
        if own.size == 0:
            return
        for place in range(own.lowest + 1, own.highest + 1):
            n_pieces += self._holds(own, place) and not self._holds(own, place - 1)
        features[INTRUDERS] = 1 + _class(own.highest - own.lowest + 1 - own.size)
        features[PIECES] = min(n_pieces, 4)
        if origin == NOWHERE:
            return
        features[DISTANCE] = _signed_class(own.anchor - origin)
        features[SIDES] = 1 + _sides(own, origin) + 4 * (word > head)
        if grandparent >= 0 and self.places[grandparent] != NOWHERE:
            place = self.places[grandparent]
            features[GRANDPARENT_ORDER] = (
                1 + (own.anchor < origin) + 2 * (own.anchor < place) + 4 * (origin < place) + 8 * (grandparent < head)
            )
        self._describe_gap(word, head, origin, features)
        self._describe_sisters(word, head, origin, features)
        self._describe_neighbour(word, head, origin, features)

    cdef int _origin(self, int word, int head) noexcept nogil:
        """The head's place. Where it has no link, its nearest other dependent stands in."""
        cdef int other, place = self.places[head], nearest = INT32_MAX
        if place != NOWHERE:
            return place
        for other in range(self.phrases[head].first, self.phrases[head].last + 1):
            if self._is_sister(other, word) and abs(other - head) < nearest:
                place, nearest = self.phrases[other].anchor, abs(other - head)
        return place

    cdef void _describe_gap(self, int word, int head, int origin, uint8_t* features) noexcept nogil:
        cdef const Phrase* own = &self.phrases[word]
        cdef int place, nearest = own.anchor, n_strangers = 0, n_relatives = 0
        for place in range(min(own.anchor, origin) + 1, max(own.anchor, origin)):
            if not self._holds(&self.phrases[head], place):
                n_strangers += 1
            elif not self._holds(own, place):
                n_relatives += 1
        for place in range(own.lowest, own.highest + 1):
            if self._holds(own, place) and abs(place - origin) < abs(nearest - origin):
                nearest = place
        features[STRANGERS_BETWEEN], features[RELATIVES_BETWEEN] = 1 + _class(n_strangers), 1 + _class(n_relatives)
        features[GAP] = 1 + _class(abs(nearest - origin))
        features[GAP_IN_WORDS] = 1 + _class(self.targets[max(nearest, origin)] - self.targets[min(nearest, origin)])

    cdef void _describe_sisters(self, int word, int head, int origin, uint8_t* features) noexcept nogil:
        cdef const Phrase* own = &self.phrases[word]
        cdef const Phrase* sister
        cdef int other, n_passed = 0, n_overlapped = 0, n_between = 0, n_between_in_source = 0
        for other in range(self.phrases[head].first, self.phrases[head].last + 1):
            if self._is_sister(other, word):
                sister = &self.phrases[other]
                n_passed += (other < word) != (sister.anchor < own.anchor)
                n_overlapped += sister.lowest < own.highest and own.lowest < sister.highest
                n_between += min(own.anchor, origin) < sister.anchor < max(own.anchor, origin)
                n_between_in_source += min(word, head) < other < max(word, head)
        features[SISTERS_PASSED], features[SISTERS_OVERLAPPED] = 1 + min(n_passed, 3), 1 + min(n_overlapped, 2)
        features[SISTERS_BETWEEN] = 1 + 3 * min(n_between, 2) + min(n_between_in_source, 2)

    cdef void _describe_neighbour(self, int word, int head, int origin, uint8_t* features) noexcept nogil:
        cdef const Phrase* own = &self.phrases[word]
        cdef int place, step = -1 if head < word else 1
        cdef int neighbour = (own.first if head < word else own.last) + step
        while 0 <= neighbour < self.n_words and self.places[neighbour] == NOWHERE:
            neighbour += step
        if 0 <= neighbour < self.n_words:
            place = self.places[neighbour]
            features[NEIGHBOUR_ORDER] = (
                1 + _sides(own, place) + 4 * (neighbour == head) + 8 * ((place < origin) != (neighbour < head))
            )
            features[NEIGHBOUR_DISTANCE] = _signed_class(own.anchor - place)

    cdef inline bint _holds(self, const Phrase* phrase, int place) noexcept nogil:
        return phrase.first <= self.words[place] <= phrase.last

    cdef inline bint _is_sister(self, int other, int word) noexcept nogil:
        """Only one whose phrase has a link counts."""
        return other != word and self.heads[other] == self.heads[word] and self.phrases[other].size > 0


cdef inline int _sides(const Phrase* phrase, int place) noexcept nogil:
    return 2 * (phrase.lowest < place) + (phrase.highest > place)


cdef inline int _class(long long count) noexcept nogil:
    """From 0 to 7."""
    return max(count, 0) if count < 4 else 4 if count < 6 else 5 if count < 9 else 6 if count < 14 else 7


cdef inline int _signed_class(int distance) noexcept nogil:
    return 8 + (_class(distance) if distance >= 0 else -_class(-distance))
