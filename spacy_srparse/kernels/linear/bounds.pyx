"""A linear model that walks through a text and decides, word by word, whether a sentence starts there.

A feature is the hash of up to three atoms, and has no key: its weight is found at that hash.
"""

from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t

import numpy as np

# The token attributes that make the columns of `tokens`.
COLUMNS = ("LOWER", "SHAPE", "SUFFIX", "SPACY", "IS_ALPHA", "IS_LOWER", "IS_TITLE", "IS_SPACE")
cdef enum:
    LOWER, SHAPE, SUFFIX, SPACY, IS_ALPHA, IS_LOWER, IS_TITLE, IS_SPACE, N_COLUMNS

# The bits of a word's class that the walk keeps track of. The others only tell classes apart.
cpdef enum:
    FINITE_VERB = 1
    OPENING = 2
    CLOSING = 4
    STOP = 8
    COMMON = 16  # No name.

cdef enum:
    WORD_FORM, WORD_SHAPE, WORD_SUFFIX, KIND, CASE, WORD_ATOMS

cdef enum:
    NO_LETTERS = 5  # A case, beside those of words.
    START = 1
    UNSET = 0
    BEFORE = 3  # The window has this many words before the bound,
    WINDOW = 6  # and this many in all.
    N_ATOMS = 1 + WINDOW * WORD_ATOMS + 9
    TEMPLATE_ATOMS = 3

# A word's `kind` is its class with its case. "Ahead" is up to the next bound that is already set.
ATOMS = (
    "",
    *[
        f"{name}{offset:+}"
        for offset in range(-BEFORE, WINDOW - BEFORE)
        for name in ("word", "shape", "suffix", "kind", "case")
    ],
    "length", "contents", "first_word", "first_kind", "capitals_before",
    "length_ahead", "ending_ahead", "verb_ahead", "capitals_ahead",
)

cdef uint64_t MIXER = 0x9E3779B97F4A7C15ULL

cdef struct Word:
    uint64_t atoms[WORD_ATOMS]
    uint64_t ending_ahead
    Py_ssize_t token, length_ahead, to_verb, capitals_ahead
    uint32_t word_class
    bint is_plain  # All lower-case letters.
    bint follows_space, may_be_name, has_stop_ahead

cdef struct SentenceSoFar:
    Py_ssize_t first, capitals, open_brackets
    bint has_verb, has_plain_word


cdef class BoundScorer:
    """`marks` has 1 for a token that starts a sentence, -1 for one that does not, and 0 where that is open."""

    cdef uint64_t[::1] keys  # An open-addressed table of words, with 0 for a free slot.
    cdef uint32_t[::1] classes
    cdef const int32_t[:, ::1] templates
    cdef const int8_t[::1] weights

    def __cinit__(self, const uint64_t[::1] words, const uint32_t[::1] classes, templates, weights):
        self.templates, self.weights = np.array(templates, np.int32), np.array(weights, np.int8)
        if self.templates.shape[1] != TEMPLATE_ATOMS or not np.isin(templates, range(N_ATOMS)).all():
            raise ValueError(f"a template is {TEMPLATE_ATOMS} atoms")
        if words.shape[0] != classes.shape[0] or not 0 < self.weights.shape[0] < 1 << 31:
            raise ValueError("each word needs a class, and the model some weights")
        size = 2 << len(words).bit_length()
        self.keys, self.classes = np.zeros(size, np.uint64), np.zeros(size, np.uint32)
        cdef Py_ssize_t number, slot
        for number in range(words.shape[0]):
            slot = self.slot(words[number])
            self.keys[slot], self.classes[slot] = words[number], classes[number]

    def split(self, const uint64_t[:, :] tokens, int64_t[::1] marks, int threshold):
        """Mark the open tokens that score above the threshold as starts."""
        cdef uint8_t[::1] memory = _room_for_words(tokens, marks)
        with nogil:
            self.walk(tokens, marks, <Word*>&memory[0], threshold, NULL, NULL)

    def features(self, const uint64_t[:, :] tokens, int64_t[::1] marks, const uint8_t[::1] decisions):
        """The places of each token's weights, or -1 if it is not scored. `decisions` are the starts to take."""
        cdef uint8_t[::1] memory = _room_for_words(tokens, marks)
        if decisions.shape[0] != marks.shape[0]:
            raise ValueError("each token needs a decision")
        found = np.full((marks.shape[0], self.templates.shape[0]), -1, np.int32)
        cdef int32_t[:, ::1] places = found
        if found.size:
            self.walk(tokens, marks, <Word*>&memory[0], 0, &decisions[0], &places[0, 0])
        return found

    cdef void walk(
        self, const uint64_t[:, :] tokens, int64_t[::1] marks, Word* words, int threshold,
        const uint8_t* decisions, int32_t* places
    ) noexcept nogil:
        cdef Py_ssize_t at, template, place, n_templates = self.templates.shape[0]
        cdef Py_ssize_t n_words = self.read_words(tokens, marks, words)
        cdef SentenceSoFar sentence = SentenceSoFar(0, 0, 0, False, False)
        cdef uint64_t atoms[N_ATOMS]
        cdef int64_t score
        cdef bint starts
        cdef Word* word
        for at in range(n_words):
            word = &words[at]
            starts = at == 0 or words[at - 1].length_ahead == 1
            if not starts and marks[word.token] == UNSET and _may_start(&words[at - 1], word):
                _read_atoms(words, n_words, at, &sentence, atoms)
                score = 0
                for template in range(n_templates):
                    place = self.place(template, atoms)
                    score += self.weights[place]
                    if places:
                        places[word.token * n_templates + template] = place
                starts = decisions[word.token] if decisions else score > threshold
                if starts and not decisions:
                    marks[word.token] = START
            if starts:
                sentence = SentenceSoFar(at, 0, 0, False, False)
            _pass_word(&sentence, word)

    cdef Py_ssize_t read_words(self, const uint64_t[:, :] tokens, int64_t[::1] marks, Word* words) noexcept nogil:
        """The tokens that are not white space. Gives their number."""
        cdef Py_ssize_t token, at, n_words = 0
        cdef uint64_t case
        cdef bint is_last = True
        cdef Word* word
        for token in range(tokens.shape[0]):
            if not tokens[token, IS_SPACE]:
                word = &words[n_words]
                n_words += 1
                word.token = token
                word.word_class = self.classes[self.slot(tokens[token, LOWER])]
                word.is_plain = tokens[token, IS_ALPHA] and tokens[token, IS_LOWER]
                word.may_be_name = tokens[token, IS_ALPHA] and not word.word_class & COMMON
                word.follows_space = token and (tokens[token - 1, SPACY] or tokens[token - 1, IS_SPACE])
                case = 1 + word.is_plain + 2 * tokens[token, IS_TITLE] if tokens[token, IS_ALPHA] else NO_LETTERS
                word.atoms[WORD_FORM], word.atoms[WORD_SHAPE] = tokens[token, LOWER], tokens[token, SHAPE]
                word.atoms[WORD_SUFFIX], word.atoms[CASE] = tokens[token, SUFFIX], case
                word.atoms[KIND] = word.word_class * 8ULL + case
                if case == NO_LETTERS and not word.word_class:
                    word.atoms[KIND] = word.atoms[WORD_SHAPE]
        at = n_words
        for token in range(tokens.shape[0] - 1, -1, -1):
            if not tokens[token, IS_SPACE]:
                at -= 1
                _look_ahead(&words[at], <Word*>NULL if is_last else &words[at + 1])
                is_last = False
            is_last |= marks[token] == START
        return n_words

    cdef inline Py_ssize_t slot(self, uint64_t key) noexcept nogil:
        cdef Py_ssize_t mask = self.keys.shape[0] - 1, slot = key & mask
        while self.keys[slot] and self.keys[slot] != key:
            slot = (slot + 1) & mask
        return slot

    cdef inline Py_ssize_t place(self, Py_ssize_t template, const uint64_t* atoms) noexcept nogil:
        cdef uint64_t mixed = (template + 1) * MIXER
        cdef Py_ssize_t part
        for part in range(TEMPLATE_ATOMS):
            mixed = (mixed ^ (mixed >> 29) ^ atoms[self.templates[template, part]]) * MIXER
        return ((mixed >> 32) * <uint64_t>self.weights.shape[0]) >> 32


cdef _room_for_words(const uint64_t[:, :] tokens, int64_t[::1] marks):
    if tokens.shape[1] < N_COLUMNS or tokens.shape[0] != marks.shape[0]:
        raise ValueError("each token needs all its columns and a mark")
    return bytearray((tokens.shape[0] + 1) * sizeof(Word))


cdef inline bint _may_start(const Word* previous, const Word* word) noexcept nogil:
    """Between two plain words, or before a name in text with stops, nothing short of a parse would tell."""
    if not word.follows_space or (word.is_plain and previous.is_plain):
        return False
    return not (word.may_be_name and word.has_stop_ahead and previous.atoms[CASE] != NO_LETTERS)


cdef inline void _look_ahead(Word* word, const Word* following) noexcept nogil:
    word.has_stop_ahead = word.word_class & STOP or (following != NULL and following.has_stop_ahead)
    if following:
        word.length_ahead, word.ending_ahead = following.length_ahead + 1, following.ending_ahead
        word.to_verb, word.capitals_ahead = following.to_verb + (following.to_verb > 0), following.capitals_ahead + 1
    else:
        word.length_ahead, word.ending_ahead = 1, word.atoms[KIND if word.atoms[CASE] == NO_LETTERS else CASE]
        word.to_verb, word.capitals_ahead = 0, 1
    if word.word_class & FINITE_VERB:
        word.to_verb = 1
    if word.is_plain:
        word.capitals_ahead = 0


cdef inline void _pass_word(SentenceSoFar* sentence, const Word* word) noexcept nogil:
    sentence.has_verb |= word.word_class & FINITE_VERB != 0
    sentence.has_plain_word |= word.is_plain
    sentence.capitals = 0 if word.is_plain else sentence.capitals + 1
    if word.word_class & OPENING:
        sentence.open_brackets += 1
    elif word.word_class & CLOSING and sentence.open_brackets:
        sentence.open_brackets -= 1


cdef inline void _read_atoms(
    const Word* words, Py_ssize_t n_words, Py_ssize_t at, const SentenceSoFar* sentence, uint64_t* atoms
) noexcept nogil:
    """In the order of ATOMS."""
    cdef Py_ssize_t other, atom
    atoms[0] = 0
    atoms += 1
    for other in range(at - BEFORE, at - BEFORE + WINDOW):
        for atom in range(WORD_ATOMS):
            atoms[atom] = words[other].atoms[atom] if 0 <= other < n_words else 0
        atoms += WORD_ATOMS
    atoms[0] = _rough(at - sentence.first)
    atoms[1] = sentence.has_verb + 2 * sentence.has_plain_word + 4 * (sentence.open_brackets > 0)
    atoms[2], atoms[3] = words[sentence.first].atoms[WORD_FORM], words[sentence.first].atoms[KIND]
    atoms[4] = _rough(sentence.capitals)
    atoms[5], atoms[6] = _rough(words[at].length_ahead), words[at].ending_ahead
    atoms[7], atoms[8] = _rough(words[at].to_verb), _rough(words[at].capitals_ahead)


cdef inline uint64_t _rough(Py_ssize_t count) noexcept nogil:
    return count if count < 5 else 5 + (count >= 7) + (count >= 11) + (count >= 20)
