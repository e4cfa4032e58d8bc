cdef class Lexeme:
    cdef public str word, tag, category, form
    cdef public list slots
    cdef public bint has_object_trace, is_inverted, is_relative

    cdef _agreement(self)
