"""Reading the relations off the sign that a derivation builds.

Every index of a lexical sign gets a variable. A schema's application says which indices of the daughters and
the mother unification made one, and their variables are joined. At the end, a word's argument is the word
whose own index shares the variable of its role: what unifying whole signs, words and all, would give.
"""

cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from .signs cimport FIRST_SCHEMA, LAST_RESORT, N_ROLES, Entry, Schema, Signs
from .structures cimport FAILED

cdef int MAX_CONJUNCTS = 100  # Read from one argument, so that the output stays linear in the input.


@cython.final
cdef class Application:
    """The result of one schema on given daughters."""

    cdef int mother, n_classes
    # The nodes of the left daughter, the right daughter and the mother, then the group's, by class. Nodes that are
    # no indices have the class FAILED.
    cdef vector[int32_t] classes
    cdef list overwrites


@cython.final
cdef class Reader:
    cdef Signs signs
    cdef int index_type
    cdef dict applications
    cdef vector[int32_t] forward  # Union-find over the variables.
    cdef vector[int32_t] variables  # Of every node of the signs on the stack, one sign after another.
    cdef vector[int32_t] word_variables  # For each word: its own, then its roles'.
    cdef vector[int32_t] groups  # Triples of a coordination's variable and its conjuncts'.
    cdef vector[int32_t] words, group_of, visits  # By variable.
    cdef vector[int32_t] agenda, referents
    cdef int n_visits

    def __cinit__(self, Signs signs not None, int index_type):
        self.signs, self.index_type, self.applications = signs, index_type, {}

    def read(self, list moves):
        """The moves as made, relations, overwrites, and the signs left on the stack.

        A schema that does not apply is replaced: a binary one by the last resort, a unary one by nothing.
        Relations are (predicate, role, argument), and overwrites (number of the move made, path, kept, lost).
        A sign comes with the words that its indices stand for, as pairs of node and word.
        """
        cdef vector[int32_t] stack
        cdef int move, left, right, n_daughters
        cdef Application application
        made, overwrites = [], []
        self.forward.clear()
        self.variables.clear()
        self.word_variables.clear()
        self.groups.clear()
        for move in moves:
            if not 0 <= move < self.signs.first_shift + <int>self.signs.entries.size():
                raise ValueError(f"there is no move {move}")
            if move >= self.signs.first_shift:
                stack.push_back(self._shift(&self.signs.entries[move - self.signs.first_shift]))
                made.append(move)
                continue
            n_daughters = 1 if move != LAST_RESORT and self.signs.schemata[move - FIRST_SCHEMA].non_head < 0 else 2
            if <int>stack.size() < n_daughters:
                raise ValueError("a derivation reduces more signs than it has")
            left, right = stack[stack.size() - 2] if n_daughters == 2 else FAILED, stack.back()
            application = None if move == LAST_RESORT else self._application(move - FIRST_SCHEMA, left, right)
            if application is not None:
                for overwrite in application.overwrites:
                    overwrites.append((len(made), *overwrite))
                self._reduce(application, left, right)
                stack.resize(stack.size() - n_daughters)
                stack.push_back(application.mother)
                made.append(move)
            elif n_daughters == 2:
                store = self.signs.store
                overwrites.append((len(made), (), store.type_at(left, 0), store.type_at(right, 0)))
                self.variables.resize(self.variables.size() - self._size(right))
                stack.pop_back()
                made.append(LAST_RESORT)
        self._bind()
        return made, self._relations(), overwrites, self._signs(stack)

    cdef int _size(self, int sign) noexcept:
        return 0 if sign == FAILED else self.signs.store.stored[sign].n_nodes

    cdef int _new_variable(self) except -1:
        self.forward.push_back(self.forward.size())
        return self.forward.back()

    cdef int _find(self, int variable) noexcept:
        while self.forward[variable] != variable:
            self.forward[variable] = self.forward[self.forward[variable]]
            variable = self.forward[variable]
        return variable

    cdef int _shift(self, const Entry* entry) except -1:
        cdef int node, role, start = self.variables.size()
        for node in range(self._size(entry.sign)):
            if self.signs.store.type_at(entry.sign, node) == self.index_type:
                self.variables.push_back(self._new_variable())
            else:
                self.variables.push_back(FAILED)
        for role in range(-1, N_ROLES):
            node = entry.own if role < 0 else entry.roles[role]
            self.word_variables.push_back(FAILED if node == FAILED else self.variables[start + node])
        return entry.sign

    cdef Application _application(self, int schema, int left, int right):
        key = (schema, left, right)
        found = self.applications.get(key, key)
        if found is key:
            found = self.applications[key] = self._apply(schema, left, right)
        return found

    cdef Application _apply(self, int index, int left, int right):
        cdef const Schema* schema = &self.signs.schemata[index]
        cdef Application application = Application()
        cdef int node
        application.mother = self.signs.apply(index, left, right)
        if application.mother == FAILED:
            return None
        store = self.signs.store
        nodes = [(self.signs.left_offset + node, store.type_at(left, node)) for node in range(self._size(left))]
        nodes += [(self.signs.right_offset + node, store.type_at(right, node)) for node in range(self._size(right))]
        for node in range(self._size(application.mother)):
            nodes.append((store.saved[node], store.type_at(application.mother, node)))
        if schema.group[0] != FAILED:
            nodes += [(schema.group[node], self.index_type) for node in range(3)]
        classes = {}
        for node, type in nodes:
            application.classes.push_back(
                classes.setdefault(store.find(node), len(classes)) if type == self.index_type else FAILED
            )
        application.n_classes = len(classes)
        application.overwrites = [] if left == FAILED else store.overwrites(schema.non_head)
        return application

    cdef int _reduce(self, Application application, int left, int right) except -1:
        cdef int node, variable, first = self.forward.size(), n_old = self._size(left) + self._size(right)
        cdef int start = self.variables.size() - n_old, n_kept = n_old + self._size(application.mother)
        for _ in range(application.n_classes):
            self._new_variable()
        for node in range(n_old):
            if application.classes[node] != FAILED:
                variable = self._find(self.variables[start + node])
                self.forward[self._find(first + application.classes[node])] = variable
        self.variables.resize(start)
        for node in range(n_old, <int>application.classes.size()):
            variable = FAILED if application.classes[node] == FAILED else first + application.classes[node]
            if node < n_kept:
                self.variables.push_back(variable)
            else:
                self.groups.push_back(variable)
        return 0

    cdef int _bind(self) except -1:
        cdef int i
        self.words.assign(self.forward.size(), FAILED)
        self.group_of.assign(self.forward.size(), FAILED)
        self.visits.assign(self.forward.size(), 0)
        self.n_visits = 0
        for i in range(0, <int>self.word_variables.size(), N_ROLES + 1):
            if self.word_variables[i] != FAILED:
                self.words[self._find(self.word_variables[i])] = i // (N_ROLES + 1)
        for i in range(0, <int>self.groups.size(), 3):
            self.group_of[self._find(self.groups[i])] = i
        return 0

    cdef int _look_up(self, int variable) except -1:
        """Put the words that a variable stands for in `referents`: one, or one for each conjunct."""
        self.referents.clear()
        self.agenda.assign(variable != FAILED, variable)
        self.n_visits += 1
        while not self.agenda.empty() and <int>self.referents.size() < MAX_CONJUNCTS:
            variable = self._find(self.agenda.back())
            self.agenda.pop_back()
            if self.visits[variable] == self.n_visits:
                continue
            self.visits[variable] = self.n_visits
            if self.words[variable] != FAILED:
                self.referents.push_back(self.words[variable])
            elif self.group_of[variable] != FAILED:
                self.agenda.push_back(self.groups[self.group_of[variable] + 2])
                self.agenda.push_back(self.groups[self.group_of[variable] + 1])
        return 0

    cdef list _relations(self):
        cdef int word, role, argument
        found = []
        for word in range(<int>self.word_variables.size() // (N_ROLES + 1)):
            for role in range(N_ROLES):
                self._look_up(self.word_variables[word * (N_ROLES + 1) + 1 + role])
                for argument in self.referents:
                    if argument != word:
                        found.append((word, role, argument))
        return found

    cdef list _signs(self, const vector[int32_t]& stack):
        cdef int node, word, start = 0
        cdef size_t item
        found = []
        for item in range(stack.size()):
            bindings = []
            for node in range(self._size(stack[item])):
                self._look_up(self.variables[start + node])
                for word in self.referents:
                    bindings.append([node, word])
            found.append((stack[item], bindings))
            start += self._size(stack[item])
        return found
