"""What the beam search asks of a model."""


cdef class Scorer:
    """Holds scratch space, so each thread has its own. The weights behind it are shared."""

    cdef int check(self, TransitionSystem system, Sentences sentences) except -1:
        """Raise unless every state of this system, on these sentences, can be scored."""
        raise NotImplementedError

    cdef int begin(self, const Sentence* sentence) except -1 nogil:
        return 0

    cdef int score(self, Query* queries, int n_queries) except -1 nogil:
        """Set the score of every move of every query. A whole beam comes at once."""
        return 0
