cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

cdef enum:
    TOP = 0  # The most general type.
    FAILED = -1  # No type, node or structure.


cdef struct Arc:
    int32_t feature, target


cdef struct Node:  # Of a stored structure. Its arcs are sorted, and their targets count from the root.
    int32_t type, first_arc, n_arcs


cdef struct Stored:  # Nodes are in breadth-first order, so equal structures are stored alike.
    int32_t first_node, n_nodes
    uint64_t digest  # Of the content alone: the same in every store.


cdef struct WorkNode:
    int32_t forward  # The node that it was merged into, or itself.
    int32_t strict, default  # The meets of its strict and of its default types.
    bint defaults_clash  # The default types have no meet, and `default` is one of them.
    int32_t first_arc
    int32_t number  # Its place in the structure last saved, or FAILED.


cdef struct WorkArc:
    int32_t feature, target, next


@cython.final
cdef class Structures:
    cdef vector[int32_t] meets  # [n_types, n_types]
    cdef vector[int32_t] introducers  # For each feature, the most general type that has it.
    cdef int n_types
    cdef vector[Stored] stored
    cdef vector[Node] nodes
    cdef vector[Arc] arcs
    cdef unordered_map[uint64_t, int32_t] by_digest
    cdef vector[WorkNode] work
    cdef vector[WorkArc] work_arcs
    cdef vector[int32_t] pending
    cdef vector[int32_t] saved  # The work node behind each node of the structure last saved.

    cdef void reset(self) noexcept nogil
    cdef int load(self, int structure, bint as_default) except -1 nogil
    cdef bint merge(self, int first, int second) except -1 nogil
    cdef int find(self, int node) noexcept nogil
    cdef int save(self, int root) except -2 nogil
    cdef int follow(self, int structure, int node, int feature) noexcept nogil
    cdef int type_at(self, int structure, int node) noexcept nogil
    cdef int meet(self, int first, int second) noexcept nogil
    cdef list overwrites(self, int root)
    cdef int check(self, int structure) except -1

    cdef int _resolve(self, int node) noexcept nogil
    cdef bint _equal(self, const Stored* first, const Stored* second) noexcept nogil
