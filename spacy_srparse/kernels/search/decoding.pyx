"""Derivations out of the packed result of a search: the best, and the k best.

A derivation passes through one state a step. The k best are found as in Lawler (1972): each differs from
an earlier one by a detour, a second-best way at one state, and only steps before that detour are varied next.
"""

cimport cython
from libc.stdint cimport int32_t
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from .arena cimport Arena
from .beam cimport NO_MOVE, Way
from .scorer cimport Query, ask
from .sentences cimport Sentences
from .system cimport CHOICE_SHIFT, POSITION, STEP, Analysis, Move, Node

cdef enum:
    CHUNK = 8  # States of one derivation that are scored in a call: enough to overlap their cache misses.


cdef struct Detour:
    const State* final
    int earlier  # The detour that this one is added to, or -1.
    int step  # Where `way` replaces the best one. One past the end, with no way, for a plain final state.
    const Way* way
    double score


cdef struct Parse:
    double score
    vector[int32_t] codes
    Analysis analysis


def decode(
    BeamSearch search not None,
    Sentences sentences not None,
    int k,
    const int32_t[:, :] lattice not None,
    list tag_names not None,
    list label_names not None,
):
    """For each sentence, up to k parses, best first: (score, tags, labels, parents, head children).

    `lattice` is the sentences' own, but as indices into `tag_names`.
    """
    cdef vector[vector[Parse]] results
    cdef Analysis* found
    cdef size_t index, rank, i
    cdef Py_ssize_t start
    cdef list parses, every = []
    if lattice.shape[0] != sentences.n_words or lattice.shape[1] != sentences.tags.shape[1]:
        raise ValueError("the lattice is not that of the sentences")
    _run(search, sentences, 0, len(sentences), k, results)
    for index in range(results.size()):
        start, parses = sentences.bounds[index], []
        for rank in range(results[index].size()):
            found = &results[index][rank].analysis
            with cython.boundscheck(True):
                tags = [tag_names[lattice[start + i, found.ranks[i]]] for i in range(found.ranks.size())]
                labels = [label_names[found.labels[i]] for i in range(found.labels.size())]
            parses.append((results[index][rank].score, tags, labels, found.parents, found.head_children))
        every.append(parses)
    return every


def derivations(BeamSearch search not None, Sentences sentences not None, Py_ssize_t index, int k=1):
    """Up to k derivations of one sentence, best first: (score, the codes of the moves)."""
    cdef vector[vector[Parse]] results
    _run(search, sentences, index, index + 1, k, results)
    return [(results[0][j].score, results[0][j].codes) for j in range(results[0].size())]


def score_derivation(
    BeamSearch search not None, Sentences sentences not None, Py_ssize_t index, const int32_t[::1] derivation not None
):
    """The model's score of the given moves, found with no search."""
    cdef Arena[Node] nodes
    cdef vector[int32_t] codes = list(derivation)
    cdef vector[Configuration] path
    search.check(sentences)
    sentences.check_range(index, index + 1)
    search.begin(sentences.get(index))
    search.system.follow(codes.data(), codes.size(), &search.sentence, nodes, path)
    cdef Query query
    cdef vector[Move] moves = vector[Move](search.system.max_moves(&search.sentence))
    cdef double total = 0
    for step in range(codes.size()):
        ask(search.system, &path[step], &search.sentence, moves.data(), &query)
        search.scorer.score(&query, 1)
        chosen = [moves[i] for i in range(query.n_moves) if moves[i].code == codes[step]]
        if not chosen:
            raise ValueError("the derivation has a move that the grammar does not license")
        total += chosen[0]["score"] + <double>search.scorer.tag_weight * chosen[0]["tag_score"]
    return total


cdef int extend_prefixes(
    BeamSearch search, vector[int32_t]& codes, vector[Configuration]& path, vector[double]& prefixes
) except -1 nogil:
    """Score the next few moves of a derivation, each without its rivals. prefixes[i] is that of the first i."""
    cdef Query queries[CHUNK]
    cdef Move moves[CHUNK]
    cdef int i, first = prefixes.size() - 1
    cdef int count = min(<int>CHUNK, <int>codes.size() - first)
    for i in range(count):
        moves[i].code, moves[i].score = codes[first + i], 0
        moves[i].tag_score = tag_score(&search.sentence, &path[first + i], codes[first + i])
        queries[i].moves, queries[i].n_moves = &moves[i], 1
        queries[i].phase = search.system.phase(&path[first + i])
        search.system.look(&path[first + i], &queries[i].view)
    search.scorer.score(queries, count)
    for i in range(count):
        prefixes.push_back(prefixes.back() + (moves[i].score + <double>search.scorer.tag_weight * moves[i].tag_score))
    return 0


cdef float tag_score(const Sentence* sentence, const Configuration* state, int32_t code) noexcept nogil:
    if code >> CHOICE_SHIFT == 0:
        return 0
    return sentence.tag_scores[<size_t>state.registers[POSITION] * sentence.max_tags + (code >> CHOICE_SHIFT)]


cdef int _run(
    BeamSearch search, Sentences sentences, Py_ssize_t start, Py_ssize_t stop, int k, vector[vector[Parse]]& results
) except -1:
    cdef Py_ssize_t index
    cdef size_t rank
    cdef Parse* parse
    cdef Arena[Node] nodes
    cdef vector[Configuration] path
    search.check(sentences)
    sentences.check_range(start, stop)
    with nogil:
        results.resize(stop - start)
        for index in range(start, stop):
            search.begin(sentences.get(index))
            while not search.finished():
                search.advance(NO_MOVE, 0)
            _k_best(search.beam, k, results[index - start])
            for rank in range(results[index - start].size()):
                parse = &results[index - start][rank]
                nodes.clear()
                search.system.follow(parse.codes.data(), parse.codes.size(), &search.sentence, nodes, path)
                search.system.write_tree(path.back().top, &search.sentence, &parse.analysis)
    return 0


cdef int best_derivation(const State* state, vector[int32_t]& codes) except -1 nogil:
    """The best derivation from the start to any state, final or not."""
    cdef vector[const Way*] ways
    cdef int step
    ways.assign(state.configuration.registers[STEP] + 1, NULL)
    while state != NULL:
        _unpack(state, ways)
        state = state.edges.predictor if state.edges != NULL else NULL
    codes.clear()
    for step in range(1, <int>ways.size()):
        codes.push_back(ways[step].code)
    return 0


cdef int _unpack(const State* state, vector[const Way*]& ways) except -1 nogil:
    """Fill in, by step, the ways of a state's inside derivation. Those already set are followed."""
    cdef vector[const State*] waiting
    cdef int step
    while state != NULL:
        step = state.configuration.registers[STEP]
        if ways[step] == NULL:
            ways[step] = &state.way
        if ways[step].predictor != NULL:
            waiting.push_back(ways[step].predictor)
        state = ways[step].source
        if state == NULL and not waiting.empty():
            state = waiting.back()
            waiting.pop_back()
    return 0


cdef int _k_best(const vector[State*]& finals, int k, vector[Parse]& parses) except -1 nogil:
    cdef vector[Detour] detours
    cdef priority_queue[pair[double, int]] agenda
    cdef vector[const Way*] ways
    cdef Detour detour
    cdef int i, chosen, step, n_steps = finals[0].configuration.registers[STEP]
    for i in range(min(k, <int>finals.size())):
        _offer(Detour(finals[i], -1, n_steps + 1, NULL, finals[i].prefix), detours, agenda)
    while <int>parses.size() < k and not agenda.empty():
        chosen = -agenda.top().second
        agenda.pop()
        detour = detours[chosen]
        ways.assign(n_steps + 2, NULL)
        i = chosen
        while i >= 0:
            if ways[detours[i].step] == NULL:
                ways[detours[i].step] = detours[i].way
            i = detours[i].earlier
        _unpack(detour.final, ways)
        parses.resize(parses.size() + 1)
        parses.back().score = detour.score
        for step in range(1, n_steps + 1):
            parses.back().codes.push_back(ways[step].code)
            if <int>parses.size() < k and step <= detour.step and ways[step].next != NULL:
                _offer(
                    Detour(
                        detour.final,
                        chosen,
                        step,
                        ways[step].next,
                        detour.score - max(0.0, ways[step].inside - ways[step].next.inside),
                    ),
                    detours,
                    agenda,
                )
    return 0


cdef int _offer(Detour detour, vector[Detour]& detours, priority_queue[pair[double, int]]& agenda) except -1 nogil:
    agenda.push(pair[double, int](detour.score, -<int>detours.size()))
    detours.push_back(detour)
    return 0
