"""Typed feature structures: unification, subsumption, and the default unification of Ninomiya et al. (2009).

A structure is immutable and stored once, so an integer names it and equal integers mean equal structures.
An operation loads its operands into a workspace, merges nodes there by union-find, and saves the result.
Cycles are allowed.
"""

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

import numpy as np


@cython.final
cdef class Structures:
    """`meets[a, b]` is the greatest lower bound of two types, or -1. One thread may use a store at a time."""

    def __cinit__(self, meets, introducers):
        table = np.asarray(meets, np.int32)
        self.n_types = len(table)
        if table.shape != (self.n_types, self.n_types) or table.min() < FAILED or table.max() >= self.n_types:
            raise ValueError("the table of meets must be square, and hold types or -1")
        if not all([0 <= each < self.n_types for each in introducers]):
            raise ValueError("a feature is introduced by an unknown type")
        self.meets, self.introducers = table.ravel().tolist(), introducers

    def __len__(self):
        return self.stored.size()

    def add(self, types, arcs, equations=()):
        """The structure rooted at node 0, or None if it is inconsistent.

        Arcs are (node, feature, target), and an equation makes two nodes one, as does a repeated feature.
        """
        cdef int node, feature, target, type, n_nodes = len(types)
        cdef vector[int32_t] pairs
        if not n_nodes:
            raise ValueError("a structure needs a root")
        self.reset()
        for node, type in enumerate(types):
            if not 0 <= type < self.n_types:
                raise ValueError(f"there is no type {type}")
            self.work.push_back(WorkNode(node, type, TOP, False, FAILED, FAILED))
        for node, feature, target in arcs:
            if not (0 <= node < n_nodes and 0 <= target < n_nodes and 0 <= feature < <int>self.introducers.size()):
                raise ValueError("an arc has an unknown node or feature")
            pairs.push_back(node)
            pairs.push_back(self.work.size())
            self.work.push_back(
                WorkNode(self.work.size(), self.introducers[feature], TOP, False, self.work_arcs.size(), FAILED)
            )
            self.work_arcs.push_back(WorkArc(feature, target, FAILED))
        for node, target in equations:
            if not (0 <= node < n_nodes and 0 <= target < n_nodes):
                raise ValueError("an equation has an unknown node")
            pairs.push_back(node)
            pairs.push_back(target)
        for node in range(0, <int>pairs.size(), 2):
            if not self.merge(pairs[node], pairs[node + 1]):
                return None
        return self.save(0)

    def graph(self, int structure):
        """The types and arcs from which `add` makes this structure."""
        self.check(structure)
        cdef const Node* nodes = &self.nodes[self.stored[structure].first_node]
        cdef int node, arc
        types, arcs = [], []
        for node in range(self.stored[structure].n_nodes):
            types.append(nodes[node].type)
            for arc in range(nodes[node].first_arc, nodes[node].first_arc + nodes[node].n_arcs):
                arcs.append((node, self.arcs[arc].feature, self.arcs[arc].target))
        return types, arcs

    def unify(self, int first, int second):
        """The most general structure that both subsume, or None."""
        self.check(first)
        self.check(second)
        self.reset()
        self.load(first, False)
        return self.save(0) if self.merge(0, self.load(second, False)) else None

    def default_unify(self, int strict, int default):
        """The result, and its overwrites as (path, type kept, type lost).

        None if the default's reentrancies join strict nodes that clash.
        """
        self.check(strict)
        self.check(default)
        self.reset()
        self.load(strict, False)
        if not self.merge(0, self.load(default, True)):
            return None
        return self.save(0), self.overwrites(0)

    def subsumes(self, int general, int specific):
        """Whether `specific` has all the types, paths and reentrancies of `general`."""
        self.check(general)
        self.check(specific)
        cdef const Node* nodes = &self.nodes[self.stored[general].first_node]
        cdef vector[int32_t] images = vector[int32_t](self.stored[general].n_nodes, FAILED)
        cdef int node, arc, image, type
        images[0] = 0
        for node in range(<int>images.size()):
            type = self.type_at(specific, images[node])
            if self.meet(nodes[node].type, type) != type:
                return False
            for arc in range(nodes[node].first_arc, nodes[node].first_arc + nodes[node].n_arcs):
                image = self.follow(specific, images[node], self.arcs[arc].feature)
                if image == FAILED or images[self.arcs[arc].target] not in (FAILED, image):
                    return False
                images[self.arcs[arc].target] = image
        return True

    cdef int check(self, int structure) except -1:
        if not 0 <= structure < <int>self.stored.size():
            raise IndexError(f"there is no structure {structure}")
        return 0

    cdef int meet(self, int first, int second) noexcept nogil:
        return self.meets[<size_t>first * self.n_types + second]

    cdef int type_at(self, int structure, int node) noexcept nogil:
        return self.nodes[self.stored[structure].first_node + node].type

    cdef int follow(self, int structure, int node, int feature) noexcept nogil:
        cdef const Node* source = &self.nodes[self.stored[structure].first_node + node]
        cdef int arc
        for arc in range(source.first_arc, source.first_arc + source.n_arcs):
            if self.arcs[arc].feature == feature:
                return self.arcs[arc].target
        return FAILED

    cdef void reset(self) noexcept nogil:
        self.work.clear()
        self.work_arcs.clear()

    cdef int load(self, int structure, bint as_default) except -1 nogil:
        """Node i of the structure becomes the work node at the returned offset plus i."""
        cdef const Node* nodes = &self.nodes[self.stored[structure].first_node]
        cdef int node, arc, last, type, offset = self.work.size()
        for node in range(self.stored[structure].n_nodes):
            last, type = FAILED, nodes[node].type
            for arc in range(nodes[node].first_arc + nodes[node].n_arcs - 1, nodes[node].first_arc - 1, -1):
                self.work_arcs.push_back(WorkArc(self.arcs[arc].feature, offset + self.arcs[arc].target, last))
                last = self.work_arcs.size() - 1
            self.work.push_back(
                WorkNode(offset + node, TOP if as_default else type, type if as_default else TOP, False, last, FAILED)
            )
        return offset

    cdef int find(self, int node) noexcept nogil:
        while self.work[node].forward != node:
            self.work[node].forward = self.work[self.work[node].forward].forward
            node = self.work[node].forward
        return node

    cdef bint merge(self, int first, int second) except -1 nogil:
        """Unify two work nodes. Only strict types can make it fail: default ones are collected."""
        cdef WorkNode* kept
        cdef WorkNode* gone
        cdef int32_t* link
        cdef int arc, following, default
        self.pending.clear()
        self.pending.push_back(first)
        self.pending.push_back(second)
        while not self.pending.empty():
            first, second = self.find(self.pending[self.pending.size() - 2]), self.find(self.pending.back())
            self.pending.resize(self.pending.size() - 2)
            if first == second:
                continue
            kept, gone = &self.work[first], &self.work[second]
            gone.forward = first
            kept.strict = self.meet(kept.strict, gone.strict)
            if kept.strict == FAILED:
                return False
            default = self.meet(kept.default, gone.default)
            kept.defaults_clash |= gone.defaults_clash or default == FAILED
            if default != FAILED:
                kept.default = default
            link, arc = &kept.first_arc, gone.first_arc
            while arc != FAILED:  # Both lists are sorted by feature.
                following = self.work_arcs[arc].next
                while link[0] != FAILED and self.work_arcs[link[0]].feature < self.work_arcs[arc].feature:
                    link = &self.work_arcs[link[0]].next
                if link[0] != FAILED and self.work_arcs[link[0]].feature == self.work_arcs[arc].feature:
                    self.pending.push_back(self.work_arcs[link[0]].target)
                    self.pending.push_back(self.work_arcs[arc].target)
                else:
                    self.work_arcs[arc].next = link[0]
                    link[0] = arc
                arc = following
        return True

    cdef int _resolve(self, int node) noexcept nogil:
        """The meet of all the node's types, or FAILED if its default ones must give way."""
        if self.work[node].defaults_clash:
            return FAILED
        return self.meet(self.work[node].strict, self.work[node].default)

    cdef int save(self, int root) except -2 nogil:
        """Store what can be reached from a work node, once a workspace. An overwritten type's features go with it."""
        cdef Stored new = Stored(self.nodes.size(), 0, 0)
        cdef size_t done = 0, n_old_arcs = self.arcs.size()
        cdef int node, type, arc, feature, target
        self.saved.assign(1, self.find(root))
        self.work[self.saved[0]].number = 0
        while done < self.saved.size():
            node = self.saved[done]
            done += 1
            type = self._resolve(node)
            if type == FAILED:
                type = self.work[node].strict
            self.nodes.push_back(Node(type, self.arcs.size(), 0))
            new.digest = _mix(new.digest, type)
            arc = self.work[node].first_arc
            while arc != FAILED:
                feature, target = self.work_arcs[arc].feature, self.find(self.work_arcs[arc].target)
                arc = self.work_arcs[arc].next
                if self.meet(type, self.introducers[feature]) != type:
                    continue
                if self.work[target].number == FAILED:
                    self.work[target].number = self.saved.size()
                    self.saved.push_back(target)
                self.arcs.push_back(Arc(feature, self.work[target].number))
                self.nodes[self.nodes.size() - 1].n_arcs += 1
                new.digest = _mix(new.digest, (<uint64_t>(feature + 1) << 32) | self.work[target].number)
        new.n_nodes = done
        cdef uint64_t key = new.digest
        while self.by_digest.count(key):
            if self._equal(&self.stored[self.by_digest[key]], &new):
                self.nodes.resize(new.first_node)
                self.arcs.resize(n_old_arcs)
                return self.by_digest[key]
            key += 1
        self.by_digest[key] = self.stored.size()
        self.stored.push_back(new)
        return self.stored.size() - 1

    cdef bint _equal(self, const Stored* first, const Stored* second) noexcept nogil:
        cdef const Node* a = &self.nodes[first.first_node]
        cdef const Node* b = &self.nodes[second.first_node]
        cdef Arc x, y
        cdef int node, arc
        if first.n_nodes != second.n_nodes:
            return False
        for node in range(first.n_nodes):
            if a[node].type != b[node].type or a[node].n_arcs != b[node].n_arcs:
                return False
            for arc in range(a[node].n_arcs):
                x, y = self.arcs[a[node].first_arc + arc], self.arcs[b[node].first_arc + arc]
                if x.feature != y.feature or x.target != y.target:
                    return False
        return True

    cdef list overwrites(self, int root):
        """Each work node under `root` whose default types gave way, by its shortest path."""
        cdef int node, arc, target
        found, seen, queue = [], {self.find(root)}, [(self.find(root), ())]
        for node, path in queue:
            if self._resolve(node) == FAILED:
                found.append((path, self.work[node].strict, self.work[node].default))
            arc = self.work[node].first_arc
            while arc != FAILED:
                target = self.find(self.work_arcs[arc].target)
                if target not in seen:
                    seen.add(target)
                    queue.append((target, (*path, self.work_arcs[arc].feature)))
                arc = self.work_arcs[arc].next
        return found


cdef inline uint64_t _mix(uint64_t digest, uint64_t value) noexcept nogil:
    digest = (digest + value + 1) * 0x9E3779B97F4A7C15ULL
    return digest ^ (digest >> 29)
