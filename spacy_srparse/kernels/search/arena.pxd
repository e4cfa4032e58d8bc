cdef extern from "search/arena.h" nogil:
    cdef cppclass Arena[Item]:
        void push_back(const Item& item) except +
        Item& back()
        void clear()
