"""The best single-rooted tree under arc scores: projective by Eisner (1996), or any by Chu, Liu and Edmonds."""

from libc.math cimport INFINITY

import numpy as np


cdef class Siblings:
    """Second-order scores (McDonald and Pereira 2006). The sibling is the next one inwards, or the head itself."""

    cdef float score(self, int head, int sibling, int dependent) noexcept nogil:
        return 0


cdef class _SiblingTable(Siblings):
    cdef const float[:, :, ::1] table

    cdef float score(self, int head, int sibling, int dependent) noexcept nogil:
        return self.table[head, sibling, dependent]


def best_tree(const float[:, ::1] arcs not None, bint projective, siblings=None):
    """Each word's head. `siblings`, for projective trees, is indexed by head, sibling and dependent."""
    cdef int n = arcs.shape[0]
    cdef vector[int] heads
    cdef _SiblingTable table = None
    if n == 0 or arcs.shape[1] != n or not np.isfinite(arcs).all():
        raise ValueError("the arcs' scores must be a square of finite numbers")
    if siblings is not None:
        if np.shape(siblings) != (n, n, n) or not projective:
            raise ValueError("the siblings' scores must be a cube, for a projective tree")
        table = _SiblingTable()
        table.table = siblings
    if projective:
        eisner(n, &arcs[0, 0], table, heads)
    else:
        chu_liu_edmonds(n, &arcs[0, 0], heads)
    return heads


cdef enum:  # Eisner's spans, each from its head to its far end.
    COMPLETE = 0  # No more dependents come on that side.
    INCOMPLETE = 1  # The far end depends on the head, and may take more of its own.
    SIBLINGS = 2  # Two complete spans that face each other.


cdef struct Item:
    double score
    int split


cdef struct Span:
    int kind, head, end


cdef int eisner(int n, const float* arcs, Siblings siblings, vector[int]& heads) except -1 nogil:
    """Second order when `siblings` is not None."""
    cdef vector[Item] chart
    chart.assign(3 * <size_t>n * n, Item(0, 0))
    cdef Item* complete = chart.data()
    cdef Item* incomplete = complete + n * n
    cdef Item* facing = incomplete + n * n
    cdef int width, start, side, head, end, step, split
    cdef Item best
    for width in range(1, n):
        for start in range(n - width):
            end = start + width
            best = Item(-INFINITY, start)
            for split in range(start, end):
                _keep(&best, complete[start * n + split].score + complete[end * n + split + 1].score, split)
            facing[start * n + end] = facing[end * n + start] = best
            for side in range(2):
                head, end, step = (start + width, start, -1) if side else (start, start + width, 1)
                best = facing[head * n + end]
                if siblings is not None:
                    best = Item(complete[end * n + head + step].score + siblings.score(head, head, end), head)
                    for split in range(start + 1, start + width):
                        _keep(
                            &best,
                            incomplete[head * n + split].score + facing[split * n + end].score
                            + siblings.score(head, split, end),
                            split,
                        )
                incomplete[head * n + end] = Item(best.score + arcs[head * n + end], best.split)
                best = Item(-INFINITY, end)
                for split in range(start + 1 - side, start + width + 1 - side):
                    _keep(&best, incomplete[head * n + split].score + complete[split * n + end].score, split)
                complete[head * n + end] = best
    best = Item(-INFINITY, 0)
    for head in range(n):
        _keep(&best, complete[head * n].score + complete[head * n + n - 1].score + arcs[head * n + head], head)
    return _read_chart(n, chart.data(), best.split, siblings is not None, heads)


cdef int _read_chart(int n, const Item* chart, int root, bint has_siblings, vector[int]& heads) except -1 nogil:
    cdef vector[Span] waiting
    cdef Span span
    cdef int split
    heads.assign(n, -1)
    waiting.push_back(Span(COMPLETE, root, 0))
    waiting.push_back(Span(COMPLETE, root, n - 1))
    while not waiting.empty():
        span = waiting.back()
        waiting.pop_back()
        if span.head == span.end:
            continue
        split = chart[(<size_t>span.kind * n + span.head) * n + span.end].split
        if span.kind == COMPLETE:
            waiting.push_back(Span(INCOMPLETE, span.head, split))
            waiting.push_back(Span(COMPLETE, split, span.end))
        elif span.kind == SIBLINGS:
            waiting.push_back(Span(COMPLETE, min(span.head, span.end), split))
            waiting.push_back(Span(COMPLETE, max(span.head, span.end), split + 1))
        else:
            heads[span.end] = span.head
            if not has_siblings:
                waiting.push_back(Span(SIBLINGS, span.head, span.end))
            elif split == span.head:
                waiting.push_back(Span(COMPLETE, span.end, span.head + (1 if span.end > span.head else -1)))
            else:
                waiting.push_back(Span(INCOMPLETE, span.head, split))
                waiting.push_back(Span(SIBLINGS, split, span.end))
    return 0


cdef inline void _keep(Item* best, double score, int split) noexcept nogil:
    if score > best.score:
        best[0] = Item(score, split)


cdef struct Arc:
    double score
    int head, dependent


cdef int chu_liu_edmonds(int n, const float* arcs, vector[int]& heads) except -1 nogil:
    """In quadratic time, by growing one path of best arcs and contracting each cycle that it closes.

    The root is left out until one node remains (Gabow and Tarjan 1984), so only one arc leaves it.
    """
    # into[v * (n + 1) + w] is the best arc from the word w, or the root n, into the node v. Nodes from n up are cycles.
    cdef vector[Arc] into, chosen
    cdef vector[int] outer, top, path
    cdef vector[char] is_on_path, is_displaced
    cdef int node, word, best, member, n_nodes = n
    cdef size_t row = n + 1
    cdef double gain
    into.assign(2 * n * row, Arc(-INFINITY, -1, 0))
    chosen.resize(2 * n)
    outer.assign(2 * n, -1)
    is_on_path.assign(2 * n, False)
    for node in range(n):
        top.push_back(node)
        into[node * row + n] = Arc(arcs[node * n + node], -1, node)
        for word in range(n):
            into[node * row + word] = Arc(arcs[word * n + node], word, node)
    node = 0
    while True:
        best = -1
        for word in range(n):
            if top[word] != node and (best < 0 or into[node * row + word].score > into[node * row + best].score):
                best = word
        chosen[node] = into[node * row + (best if best >= 0 else n)]
        if best < 0:
            break
        path.push_back(node)
        is_on_path[node] = True
        node = top[best]
        if not is_on_path[node]:
            continue
        member = -1
        while member != node:
            member = path.back()
            path.pop_back()
            outer[member] = n_nodes
            for word in range(n + 1):
                gain = into[member * row + word].score - chosen[member].score
                if not gain <= into[n_nodes * row + word].score:
                    into[n_nodes * row + word] = into[member * row + word]
                    into[n_nodes * row + word].score = gain
        for word in range(n):
            top[word] = n_nodes if outer[top[word]] == n_nodes else top[word]
        node, n_nodes = n_nodes, n_nodes + 1
    # From the outermost cycle inwards, an arc that enters one displaces the arc that its member had chosen.
    heads.assign(n, -1)
    is_displaced.assign(2 * n, False)
    for node in range(n_nodes - 1, -1, -1):
        if not is_displaced[node]:
            member = chosen[node].dependent
            heads[member] = chosen[node].head
            while member != node:
                is_displaced[member] = True
                member = outer[member]
    return 0
