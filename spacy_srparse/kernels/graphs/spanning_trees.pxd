from libcpp.vector cimport vector


cdef class Siblings:
    cdef float score(self, int head, int sibling, int dependent) noexcept nogil


# arcs[head * n + dependent] scores an arc, and the diagonal a word as the root. A root's head is -1.
cdef int eisner(int n, const float* arcs, Siblings siblings, vector[int]& heads) except -1 nogil
cdef int chu_liu_edmonds(int n, const float* arcs, vector[int]& heads) except -1 nogil
