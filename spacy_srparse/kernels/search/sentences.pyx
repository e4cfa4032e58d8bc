"""A batch of sentences as the kernels read it. Checked once, here, and trusted from then on."""

cimport cython

import numpy as np

MAX_TAGS = 64


@cython.final
cdef class Sentences:
    """Sentence i is the words from bounds[i] up to bounds[i + 1]. The tagger's input has no lattice."""

    def __cinit__(self, bounds, attributes, tags=None, tag_scores=None):
        n_words = len(attributes)
        if tags is None:
            tags, tag_scores = np.zeros((n_words, 1)), np.zeros((n_words, 1))
        bounds, tags = np.array(bounds, np.int32), np.array(tags, np.int32, order="C")
        tag_scores = np.array(tag_scores, np.float32, order="C")
        if len(bounds) == 0 or bounds[0] != 0 or bounds[len(bounds) - 1] != n_words or (np.diff(bounds) < 1).any():
            raise ValueError("bounds must rise from 0 to the number of words")
        if tags.shape != tag_scores.shape or len(tags) != n_words or not 1 <= tags.shape[1] <= MAX_TAGS:
            raise ValueError(f"the lattice must give 1 to {MAX_TAGS} tags and scores for each word")
        if (tags[:, 0] < 0).any() or not np.isfinite(tag_scores).all():
            raise ValueError("every word needs a tag, and every tag a finite score")
        if tag_scores[:, 0].any():
            raise ValueError("tag scores must be relative to the best tag's")
        self.bounds, self.tags, self.tag_scores = bounds, tags, tag_scores
        self.attributes = np.ascontiguousarray(attributes, np.uint32)
        self.n_words, self.n_attributes = n_words, self.attributes.shape[1]
        self.n_tags = tags.max(initial=0) + 1

    def __len__(self):
        return self.bounds.shape[0] - 1

    cdef Sentence get(self, Py_ssize_t index) noexcept nogil:
        cdef Py_ssize_t start = self.bounds[index]
        return Sentence(
            self.bounds[index + 1] - start,
            start,
            self.n_attributes,
            &self.attributes[start, 0],
            self.tags.shape[1],
            &self.tags[start, 0],
            &self.tag_scores[start, 0],
        )

    cdef int check_range(self, Py_ssize_t start, Py_ssize_t stop) except -1:
        if not 0 <= start <= stop <= len(self):
            raise IndexError(f"no sentences {start} to {stop} in a batch of {len(self)}")
        return 0
