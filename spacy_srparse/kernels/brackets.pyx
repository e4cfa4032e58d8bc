"""A flat analysis in brackets, with no node made on the way."""

from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libcpp.vector cimport vector


def bracket_string(words, tags, labels, parents, escape, str unknown_tag, bint numbered, bint with_root):
    """None if there is a gap and the words are not `numbered`. Without `with_root`, a root over one child is left out.

    `escape` is asked about every text that is not all letters and digits.
    """
    cdef list names = [*tags, *labels], texts = list(words)
    cdef vector[Py_ssize_t] above = parents, first_child, next_sister
    cdef vector[Py_UCS4] line
    cdef Py_ssize_t n_words = len(texts), n_nodes = len(names), next_word = 0, top = n_nodes - 1, node
    if len(tags) != n_words or <Py_ssize_t>above.size() != n_nodes or not n_words:
        raise ValueError("the parse's lists differ in length")
    link(above, n_words, first_child, next_sister)
    if not with_root and top >= n_words and next_sister[first_child[top]] < 0:
        top = first_child[top]
    line.reserve(16 * n_nodes)
    node = top
    while True:
        line.push_back(u"(")
        if node >= n_words:
            append(line, names[node], escape)
            node = first_child[node]
        else:
            if node != next_word and not numbered:
                return None
            next_word += 1
            append(line, names[node] or unknown_tag, escape)
            line.push_back(u" ")
            if numbered:
                append(line, str(node), escape)
                line.push_back(u"=")
            append(line, texts[node], escape)
            if line.back() == u"\\":  # NLTK would take the bracket after it for a part of the word.
                line.push_back(u" ")
            line.push_back(u")")
            while node != top and next_sister[node] < 0:
                node = above[node]
                line.push_back(u")")
            if node == top:
                return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, line.data(), line.size())
            node = next_sister[node]
        line.push_back(u" ")


cdef int link(
    const vector[Py_ssize_t]& above, Py_ssize_t n_words, vector[Py_ssize_t]& first_child,
    vector[Py_ssize_t]& next_sister,
) except -1:
    """Put each phrase's children in the order of their first words, and check that they make one tree."""
    cdef Py_ssize_t word, node, parent, n_nodes = above.size(), n_linked = 0
    cdef vector[Py_ssize_t] last_child
    first_child.assign(n_nodes, -1)
    next_sister.assign(n_nodes, -1)
    last_child.assign(n_nodes, -1)
    for word in range(n_words):
        node = word
        while node != n_nodes - 1:
            parent = above[node]
            if not max(n_words, node + 1) <= parent < n_nodes:
                raise ValueError("the parse's nodes do not form a tree")
            n_linked += 1
            if last_child[parent] >= 0:
                next_sister[last_child[parent]] = node
                last_child[parent] = node
                break
            first_child[parent] = last_child[parent] = node
            node = parent
    if n_linked != n_nodes - 1:
        raise ValueError("the parse's nodes do not form a tree")
    return 0


cdef int append(vector[Py_UCS4]& line, str text, escape) except -1:
    cdef Py_UCS4 letter
    cdef size_t start = line.size()
    for letter in text:
        if not (u"a" <= letter <= u"z" or u"A" <= letter <= u"Z" or letter.isalnum()):
            line.resize(start)
            text = escape(text)
            break
        line.push_back(letter)
    else:
        return 0
    for letter in text:
        line.push_back(letter)
    return 0
