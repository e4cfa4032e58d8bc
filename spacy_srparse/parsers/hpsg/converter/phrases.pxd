cdef class Phrase:
    cdef public str label, index, trace, category, controller, gap
    cdef public frozenset functions
    cdef public object derivation
    cdef public list heads, wh_words
    cdef public bint is_word, lacks_subject, is_extraposed, is_bare_relative, has_specifier

    cdef Phrase _over(self, tuple derivation, Phrase other, dict changes)
