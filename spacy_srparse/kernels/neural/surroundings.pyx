"""What the function tagger sees of each node of a finished tree."""

from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    WORDS = 4
    SYMBOLS = 10

N_WORDS, N_SYMBOLS = WORDS, SYMBOLS


cdef struct Place:
    int32_t symbol
    int32_t parent
    int32_t head  # This and the next two are words.
    int32_t first
    int32_t last
    int32_t first_child  # This and the rest are nodes, or -1.
    int32_t last_child
    int32_t before
    int32_t after


def describe(list analyses not None, dict symbols not None, const uint8_t[::1] is_wanted not None):
    """One row for each node, roots apart, whose symbol is wanted. Nodes and words are numbered through all trees.

    A row holds the node; its head, first and last word and its parent's head word; and then symbols: its own, its
    parent's, its grandparent's, its neighbours', its outer children's, the two head words', and its side of the
    parent's head. `symbols` numbers the labels and tags from 3. Any other, or none, is 0.
    """
    cdef vector[int32_t] rows
    cdef vector[Place] places
    cdef const Place* own
    cdef const Place* parent
    cdef int32_t node, first_node = 0, first_word = 0, value
    cdef int32_t[1 + WORDS + SYMBOLS] row
    for analysis in analyses:
        _read(analysis, symbols, is_wanted.shape[0], places)
        for node in range(<int32_t>places.size() - 1):
            own = &places[node]
            if not is_wanted[own.symbol]:
                continue
            parent = &places[own.parent]
            row[:] = [
                first_node + node,
                first_word + own.head, first_word + own.first, first_word + own.last, first_word + parent.head,
                own.symbol, parent.symbol, _symbol(places, parent.parent),
                _symbol(places, own.before), _symbol(places, own.after),
                _symbol(places, own.first_child), _symbol(places, own.last_child),
                places[own.head].symbol, places[parent.head].symbol,
                (own.head >= parent.head) + (own.head > parent.head),
            ]
            for value in row:
                rows.push_back(value)
        first_node += places.size()
        first_word += len(analysis.tags)
    if rows.empty():
        return np.empty((0, 1 + WORDS + SYMBOLS), np.int32)
    return np.array(<int32_t[:rows.size()]>rows.data()).reshape(-1, 1 + WORDS + SYMBOLS)


cdef int _read(analysis, dict symbols, Py_ssize_t n_symbols, vector[Place]& places) except -1:
    cdef list parents = list(analysis.parents), names = [*analysis.tags, *analysis.labels]
    cdef list head_children = list(analysis.head_children)
    cdef int32_t node, word, head, n_words = len(analysis.tags), n_nodes = len(names)
    cdef Place* own
    cdef Place* parent
    if not 0 < n_words < n_nodes == len(parents) == n_words + len(head_children):
        raise ValueError("the tree's lists do not fit together")
    places.assign(n_nodes, Place(0, -1, 0, n_words, -1, -1, -1, -1, -1))
    for node in range(n_nodes):
        own = &places[node]
        own.symbol = symbols.get(names[node], 0)
        if node < n_words:
            own.head = own.first = own.last = node
        else:
            head = head_children[node - n_words]
            own.head = places[head].head if 0 <= head < node else own.first
        if own.last < 0 or not 0 <= own.symbol < n_symbols:
            raise ValueError("a phrase has no word, or an impossible symbol")
        if node < n_nodes - 1:
            own.parent = parents[node]
            if not max(node, n_words - 1) < own.parent < n_nodes:
                raise ValueError("a parent must be a phrase, and come after its children")
            parent = &places[own.parent]
            parent.first, parent.last = min(parent.first, own.first), max(parent.last, own.last)
    for word in range(n_words):  # So every node is met in the order of first words.
        node = word
        while places[node].first == word and places[node].parent >= 0:
            parent = &places[places[node].parent]
            if parent.last_child < 0:
                parent.first_child = node
            else:
                places[parent.last_child].after, places[node].before = node, parent.last_child
            parent.last_child, node = node, places[node].parent
    return 0


cdef inline int32_t _symbol(const vector[Place]& places, int32_t node) noexcept:
    return places[node].symbol if node >= 0 else 0
