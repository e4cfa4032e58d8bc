"""Applying schemata to signs, each application worked out once.

A sign holds no words: only indices, which `relations.pyx` ties to words afterwards. So a treebank's millions of
phrases share a few thousand signs, and nearly every step of a parse is a look-up.
"""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from .structures cimport FAILED, Structures

cdef int MAX_SIGN_NODES = 1000  # A grammar whose signs grow with the sentence must not exhaust memory.


@cython.final
cdef class Signs:
    """With `by_default`, a binary schema applies as (schema ⊔ head daughter) strict, non-head daughter default.

    A schema is (structure, mother, head, non_head, head_is_left, group), and an entry (sign, own, roles).
    A symbol is the types at a list of paths. `root` is the sentential condition.
    """

    def __cinit__(self, Structures store not None, schemata, entries, int root, symbol_paths, bint by_default):
        cdef Schema schema
        cdef Entry entry
        if len(schemata) > MAX_SCHEMATA or len(symbol_paths) != N_SYMBOLS:
            raise ValueError(f"a grammar has at most {MAX_SCHEMATA} schemata, and {N_SYMBOLS} symbols")
        store.check(root)
        self.store, self.root, self.symbol_paths, self.by_default = store, root, symbol_paths, by_default
        for structure, mother, head, non_head, head_is_left, group in schemata:
            _check_nodes(store, structure, [mother, head], 0)
            _check_nodes(store, structure, [non_head, *group], FAILED)
            if len(group) != 3 or (FAILED in group and max(group) != FAILED):
                raise ValueError("a group needs a whole and two parts")
            schema.structure, schema.mother, schema.head, schema.non_head = structure, mother, head, non_head
            schema.head_is_left, schema.group = head_is_left and non_head != FAILED, group
            self.schemata.push_back(schema)
        for sign, own, roles in entries:
            _check_nodes(store, sign, [own, *roles], FAILED)
            if len(roles) != N_ROLES:
                raise ValueError(f"an entry has {N_ROLES} roles")
            entry.sign, entry.own, entry.roles = sign, own, roles
            self.entries.push_back(entry)
        self.first_shift = FIRST_SCHEMA + self.schemata.size()
        self.summarise()

    def __len__(self):
        """The number of signs and pairs of signs whose mothers are remembered."""
        return self.choices.size()

    def is_sentential(self, int sign):
        self.store.check(sign)
        self.summarise()
        return self.summaries[sign].is_sentential

    cdef int apply(self, int index, int left, int right) except -2 nogil:
        """The mother, or FAILED. A unary schema's `left` is FAILED. Leaves the workspace for the caller to read."""
        cdef const Schema* schema = &self.schemata[index]
        cdef int head, non_head = FAILED
        if (schema.non_head == FAILED) != (left == FAILED):
            return FAILED
        self.store.reset()
        self.store.load(schema.structure, False)
        head = self.store.load(left if schema.head_is_left else right, False)
        if not self.store.merge(schema.head, head):
            return FAILED
        if left != FAILED:
            non_head = self.store.load(right if schema.head_is_left else left, self.by_default)
            if not self.store.merge(schema.non_head, non_head):
                return FAILED
        self.left_offset, self.right_offset = (head, non_head) if schema.head_is_left else (non_head, head)
        cdef int mother = self.store.save(schema.mother)
        return mother if self.store.stored[mother].n_nodes <= MAX_SIGN_NODES else FAILED

    cdef int choose(self, int left, int right, Choices* found) except -1 nogil:
        cdef uint64_t key = (<uint64_t><uint32_t>left << 32) | <uint32_t>right
        cdef Choices* known = &self.choices[key]
        cdef int schema
        if known.first == 0:
            self.mothers.push_back(FAILED)  # So that no list starts at 0, which marks a new pair.
            known.first = self.mothers.size()
            for schema in range(<int>self.schemata.size()):
                self.mothers.push_back(self.apply(schema, left, right))
                known.applicable |= <uint64_t>(self.mothers.back() != FAILED) << schema
            self.summarise()
        found[0] = known[0]
        return 0

    cdef int mother(self, int schema, int left, int right) except -2 nogil:
        cdef Choices found
        self.choose(left, right, &found)
        return self.mothers[found.first + schema]

    cdef int summarise(self) except -1 nogil:
        """Give the new signs their summaries. This uses the workspace."""
        cdef Summary summary
        cdef size_t sign, path, step
        cdef int symbol, node
        cdef uint32_t digest
        for sign in range(self.summaries.size(), self.store.stored.size()):
            for symbol in range(N_SYMBOLS):
                digest = 1
                for path in range(self.symbol_paths[symbol].size()):
                    node = 0
                    for step in range(self.symbol_paths[symbol][path].size()):
                        if node != FAILED:
                            node = self.store.follow(sign, node, self.symbol_paths[symbol][path][step])
                    digest = digest * 1000003U + (0 if node == FAILED else self.store.type_at(sign, node))
                summary.symbols[symbol] = <int32_t>digest
            self.store.reset()
            self.store.load(self.root, False)
            summary.is_sentential = self.store.merge(0, self.store.load(sign, False))
            self.summaries.push_back(summary)
        return 0


cdef int _check_nodes(Structures store, int structure, list nodes, int lowest) except -1:
    store.check(structure)
    if min(nodes) < lowest or max(nodes) >= store.stored[structure].n_nodes:
        raise ValueError("a schema or an entry names a node that it does not have")
    return 0
