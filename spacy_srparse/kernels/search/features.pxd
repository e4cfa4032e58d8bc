cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from .sentences cimport Sentence

cdef enum:
    MAX_ADDRESSES = 24  # Nodes that a system can show to the templates.
    N_FIELDS = 12  # Integers in each of them.
    MAX_FEATURES = 256  # Templates in one phase, and so keys in one call.
    MAX_ATOMS = 255
    MAX_ARITY = 5  # Atoms in one template.


cdef struct View:  # What the templates see of a state: the fields of s0, s1, their children, and so on.
    const int32_t* nodes[MAX_ADDRESSES]


cdef struct Place:  # The integer view.nodes[address][field] + offset.
    int32_t address, field, offset


cdef struct Atom:
    uint32_t seed
    int32_t attribute  # Which attribute of the word at `place`. Unused for a plain field.
    Place place
    Place origin  # For a count only: where counting starts.


cdef struct Template:
    uint8_t atoms[MAX_ARITY]  # Padded with MAX_ATOMS, whose hash is 0.


@cython.final
cdef class Features:
    cdef vector[Atom] atoms  # Fields, then word attributes, then counts.
    cdef int n_fields, n_word_atoms
    cdef vector[Template] templates
    cdef readonly int n_addresses, n_attributes

    cdef void extract(
        self, const View* view, const Sentence* sentence, const vector[Template]& templates, uint32_t* keys
    ) noexcept nogil
    cdef int sample(self, float dropout, uint64_t* random_state, vector[Template]& kept) except -1 nogil


cdef uint64_t next_random(uint64_t* state) noexcept nogil
