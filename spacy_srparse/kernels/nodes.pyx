"""A tree node's storage, and the making of a tree's nodes, which in Python would take longer than the parse."""

from cpython.object cimport PyTypeObject

ctypedef object (*Constructor)(PyTypeObject*, object, void*)


cdef class NodeBase:
    """trees/tree.py describes the fields."""

    cdef public object label, word, parent, head_child, info, _origin, _hash
    cdef public Py_ssize_t index
    cdef object _children

    @property
    def children(self):
        if self._children is None:  # Most nodes are leaves, and few are asked.
            self._children = []
        return self._children

    @children.setter
    def children(self, children):
        self._children = children


def build(node_type, words, tags, labels, parents, head_children, origin):
    """The nodes of a flat analysis, in its order."""
    cdef list nodes = [], names = [*tags, *labels], above = list(parents)
    cdef Py_ssize_t index, number, n_words = len(words), n_nodes = len(names)
    cdef NodeBase node, parent
    if not issubclass(node_type, NodeBase):
        raise TypeError("the nodes must be trees")
    if not (len(tags) == n_words and len(above) == n_nodes == n_words + len(head_children)):
        raise ValueError("the parse's lists differ in length")
    for index in range(n_nodes):
        node = (<Constructor>(<PyTypeObject*>node_type).tp_new)(<PyTypeObject*>node_type, (), NULL)
        node.label, node._origin = names[index], origin
        nodes.append(node)
    for index, word in enumerate(words):
        node = <NodeBase>nodes[index]
        node.word, node.index = word, index
        # Climb for as long as this is the first word of the phrase: children then arrive in order.
        number = _checked(above[index], n_words, n_nodes)
        while number >= 0:
            node.parent = parent = <NodeBase>nodes[number]
            if parent._children is not None:
                (<list>parent._children).append(node)
                break
            parent._children, parent.index = [node], index
            node, number = parent, _checked(above[number], number + 1, n_nodes)
    for index, number in enumerate(head_children):
        if _checked(number, 0, n_words + index) >= 0:
            (<NodeBase>nodes[n_words + index]).head_child = nodes[number]
    return nodes


def postorder(NodeBase top not None):
    cdef list nodes = [], stack = [top]
    cdef NodeBase node
    while stack:
        node = <NodeBase?>stack.pop()
        nodes.append(node)
        if node._children is not None:
            stack.extend(node._children)
    nodes.reverse()
    return nodes


cdef inline Py_ssize_t _checked(Py_ssize_t number, Py_ssize_t start, Py_ssize_t stop) except -2:
    if number != -1 and not start <= number < stop:
        raise ValueError("the parse's nodes do not form a tree")
    return number
