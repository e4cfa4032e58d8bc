"""One-best MIRA (McDonald, Crammer and Pereira 2005): the least change that puts gold ahead by its loss."""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from ..linear.perceptron cimport Tally, Updates
from ..search.features cimport MAX_FEATURES
from ..search.sentences cimport Sentences
from .arc_scorer cimport ArcScorer, Part, beyond

cdef enum:  # The tables, in the order of the scorer's parts.
    ARC = 0
    SIBLING = 1
    LABEL = 2


def find_updates(
    ArcScorer scorer not None,
    Sentences sentences not None,
    Py_ssize_t index,
    const int32_t[::1] heads not None,
    const int32_t[::1] labels not None,
    float dropout,
    uint64_t seed,
):
    """For one sentence with these gold heads and labels. Labels are learnt on the gold arcs."""
    cdef Updates updates = Updates()
    cdef Tally tally = Tally()
    cdef Part part
    scorer.check(sentences, index, index + 1)
    cdef int n = sentences.get(index).length
    if not len(heads) == len(labels) == n or not all([-1 <= head < n for head in heads]):
        raise ValueError("each word needs a head within the sentence")
    if not all([0 <= label < scorer.label.weights.n_columns for label in labels]):
        raise ValueError("a label is unknown")
    cdef vector[int] gold = list(heads)
    for part in (scorer.arc, scorer.sibling, scorer.label):
        part.features.sample(dropout, &seed, part.active)
    with nogil:
        scorer.score_arcs(sentences.get(index))
        _learn_heads(scorer, gold, tally, updates)
        _learn_labels(scorer, gold, &labels[0], tally, updates)
    return updates


cdef int _learn_heads(ArcScorer scorer, vector[int]& gold, Tally tally, Updates updates) except -1 nogil:
    cdef int word, n = gold.size()
    # Taking 1 from each gold arc makes the search find the tree that breaks its margin most.
    for word in range(n):
        scorer.arcs[(word if gold[word] < 0 else gold[word]) * n + word] -= 1
    scorer.find_heads()
    if scorer.heads == gold:
        return 0
    tally.clear(2 * n * (scorer.arc.active.size() + scorer.sibling.active.size()))
    cdef double violation = _count_tree(scorer, scorer.heads, -1, tally) - _count_tree(scorer, gold, 1, tally)
    if violation > 0:
        tally.hand_over(violation / max(1.0, tally.squared_norm()), updates)
        updates.n_mistakes += 1
    return 0


cdef double _count_tree(ArcScorer scorer, vector[int]& heads, float amount, Tally tally) noexcept nogil:
    """Add the tree's features to the tally, and return its score."""
    cdef uint32_t keys[MAX_FEATURES]
    cdef int word, head, sibling, step, n = heads.size()
    cdef double score = 0
    for word in range(n):
        head = word if heads[word] < 0 else heads[word]
        score += scorer.arcs[head * n + word]
        tally.add(keys, scorer.arc.extract(&scorer.sentence, head, head, word, keys), 0, ARC, amount)
        if scorer.has_siblings and head != word:
            step = 1 if head > word else -1
            sibling = word + step
            while sibling != head and heads[sibling] != head:
                sibling += step
            score += scorer.score(head, sibling, word)
            head = head if sibling == head else beyond(sibling, word)
            tally.add(keys, scorer.sibling.extract(&scorer.sentence, head, sibling, word, keys), 0, SIBLING, amount)
    return score


cdef int _learn_labels(
    ArcScorer scorer, vector[int]& heads, const int32_t* labels, Tally tally, Updates updates
) except -1 nogil:
    cdef uint32_t keys[MAX_FEATURES]
    cdef const float* scores
    cdef int word, label, rival, n_keys, n = heads.size()
    cdef float step
    tally.clear(2 * n * scorer.label.active.size())
    for word in range(n):
        if heads[word] < 0:
            continue
        scores, rival = scorer.label.score(&scorer.sentence, heads[word], heads[word], word), 0
        for label in range(1, scorer.label.weights.n_columns):
            if label != labels[word] and (rival == 0 or scores[label] > scores[rival]):
                rival = label
        if rival and scores[rival] + 1 > scores[labels[word]]:
            n_keys = scorer.label.extract(&scorer.sentence, heads[word], heads[word], word, keys)
            step = min(scores[rival] + 1 - scores[labels[word]], 1.0) / (2 * max(n_keys, 1))
            tally.add(keys, n_keys, labels[word], LABEL, step)
            tally.add(keys, n_keys, rival, LABEL, -step)
    return tally.hand_over(1, updates)
