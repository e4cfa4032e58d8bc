"""Compiled feature templates: from a view of a state to one hash key a template.

An atom is a node's field (`s0.c`), an attribute of the word that a field points at (`s0.w`), or the
difference of a running count between two words (`commas(s1.head:s0.head)`). Each is hashed once a state,
and a template's key is the sum of its atoms' hashes. Saved models depend on every constant here.
"""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

LIMITS = {"atoms": MAX_ATOMS, "arity": MAX_ARITY, "templates": MAX_FEATURES}

cdef int32_t[32] BUCKETS = [
    0, 1, 2, 3, 4, 5, 6, 6, 7, 7, 7, 8, 8, 8, 8, 8, 9, 9, 9, 9, 9, 9, 9, 9, 10, 10, 10, 10, 10, 10, 10, 11
]


@cython.final
cdef class Features:
    """`templates` lists indices into the atoms, counted through `fields`, `words` and `counts` in turn.

    An atom is (seed, attribute, place, origin), and a place is (address, field, offset).
    """

    def __cinit__(self, list fields, list words, list counts, list templates):
        cdef Template compiled
        cdef int position
        for seed, attribute, place, origin in fields + words + counts:
            if attribute < 0:
                raise ValueError("an atom reads a negative attribute")
            self.atoms.push_back(Atom(seed, attribute, _place(place), _place(origin)))
            self.n_addresses = max(self.n_addresses, place[0] + 1, origin[0] + 1)
        self.n_attributes = max([atom[1] + 1 for atom in words + counts], default=0)
        self.n_fields, self.n_word_atoms = len(fields), len(words)
        if self.atoms.size() > MAX_ATOMS or len(templates) > MAX_FEATURES:
            raise ValueError(f"at most {MAX_FEATURES} templates over {MAX_ATOMS} atoms are possible")
        for atoms in sorted(templates, key=len):
            if len(atoms) > MAX_ARITY or not set(atoms) <= set(range(self.atoms.size())):
                raise ValueError(f"a template joins at most {MAX_ARITY} of the listed atoms")
            for position in range(MAX_ARITY):
                compiled.atoms[position] = atoms[position] if position < len(atoms) else MAX_ATOMS
            self.templates.push_back(compiled)

    def __len__(self):
        return self.templates.size()

    cdef void extract(
        self, const View* view, const Sentence* sentence, const vector[Template]& templates, uint32_t* keys
    ) noexcept nogil:
        """Write one key, never 0, for each of `templates`: ours, or a sample of them."""
        cdef uint32_t hashes[MAX_ATOMS + 1]
        cdef const Atom* atoms = self.atoms.data()
        cdef const Template* chosen = templates.const_data()
        cdef int i, first_count = self.n_fields + self.n_word_atoms
        cdef int32_t count
        cdef uint32_t key
        hashes[MAX_ATOMS] = 0
        for i in range(self.n_fields):
            hashes[i] = _hash(atoms[i].seed, _read(view, &atoms[i].place))
        for i in range(self.n_fields, first_count):
            hashes[i] = _hash(atoms[i].seed, _attribute(view, sentence, &atoms[i].place, atoms[i].attribute))
        for i in range(first_count, <int>self.atoms.size()):
            count = <int32_t>(
                _attribute(view, sentence, &atoms[i].place, atoms[i].attribute)
                - _attribute(view, sentence, &atoms[i].origin, atoms[i].attribute)
            )
            count = max(-31, min(31, count))
            hashes[i] = _hash(atoms[i].seed, BUCKETS[count] if count >= 0 else -BUCKETS[-count])
        for i in range(<int>templates.size()):
            key = 0x9E3779B9U + hashes[chosen[i].atoms[0]] + hashes[chosen[i].atoms[1]] + hashes[chosen[i].atoms[2]]
            if chosen[i].atoms[3] != MAX_ATOMS:  # Easy to predict: the short templates come first.
                key += hashes[chosen[i].atoms[3]] + hashes[chosen[i].atoms[4]]
            keys[i] = key + (key == 0)

    cdef int sample(self, float dropout, uint64_t* random_state, vector[Template]& kept) except -1 nogil:
        """Keep each template with probability 1 - dropout."""
        cdef size_t i
        kept.clear()
        for i in range(self.templates.size()):
            if (next_random(random_state) >> 40) >= dropout * (1 << 24):
                kept.push_back(self.templates[i])
        return 0


cdef uint64_t next_random(uint64_t* state) noexcept nogil:
    """A 64-bit linear congruential step, its weak low bits mixed with the high ones."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return (state[0] ^ (state[0] >> 29)) * 0xD6E8FEB86659FD93ULL


cdef Place _place(place) except *:
    address, field, offset = place
    if not (0 <= address < MAX_ADDRESSES and 0 <= field < N_FIELDS and abs(offset) < 100):
        raise ValueError(f"an atom reads an impossible place: {place}")
    return Place(address, field, offset)


cdef inline int32_t _read(const View* view, const Place* place) noexcept nogil:
    return <int32_t>(<uint32_t>view.nodes[place.address][place.field] + <uint32_t>place.offset)


cdef inline uint32_t _attribute(
    const View* view, const Sentence* sentence, const Place* place, int attribute
) noexcept nogil:
    """Every attribute is 0 outside the sentence, which is also where absent nodes point."""
    cdef uint32_t position = _read(view, place)
    cdef uint32_t inside = -<uint32_t>(position < <uint32_t>sentence.length)
    return sentence.attributes[<size_t>(position & inside) * sentence.n_attributes + attribute] & inside


cdef inline uint32_t _hash(uint32_t seed, uint32_t value) noexcept nogil:
    cdef uint64_t mixed = ((<uint64_t>seed << 32) | value) * 0x9E3779B97F4A7C15ULL
    return ((mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93ULL) >> 32
