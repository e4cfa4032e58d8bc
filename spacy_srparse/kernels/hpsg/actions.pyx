"""The shift-reduce actions of Ninomiya et al. (2009), and their probabilities.

    shift          a word leaves the queue, and one of its lexical entries goes on the stack
    binary reduce  a schema makes a mother of the top two signs
    unary reduce   a schema makes a mother of the top sign
    finish         the queue is empty and one sign is left

A shift's probability is that of shifting times that of the entry, so the entries are scored only when needed.
States share their stacks: an action adds one state and copies nothing.
"""

cimport cython
from libc.math cimport expf, logf
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from ..linear.store cimport SPARE_COLUMNS, Lookup
from ..search.features cimport MAX_FEATURES, Template, View
from ..search.sentences cimport Sentence, Sentences
from .guide cimport ANY_BINARY, NO_REDUCE, Guide
from .signs cimport FIRST_SCHEMA, LAST_RESORT, Choices, Signs
from .structures cimport FAILED

ADDRESSES = ("state", "s0", "s1", "s2", "s3", "s0.h", "s0.n", "s1.h", "s1.n", "s0.h.n", "s1.h.n")
FIELDS = {"t": TAG, "e": LEXICAL_ENTRY, "c": SYMBOL, "v": VALENCE, "rule": RULE, "earlier": EARLIER_RULE}
POINTERS = {"": (HEAD, 0), "first": (START, 0), "last": (NEXT, -1), "before": (START, -1), "left": (LEFT_HEAD, 0)}

cdef int MAX_UNARY = 3  # In a row. With it, a sentence of n words takes at most 8n actions.


@cython.final
cdef class Actions:
    """`entry_lists` starts with one list for each of `n_tags` tags.

    `word_lists` has (word, tag, list) for the words that have a list of their own. A word is its attribute 0.
    """

    def __cinit__(self, Signs signs not None, features, weights, entry_lists, word_lists, int n_tags, float tag_weight):
        self.signs, self.n_tags, self.tag_weight, self.entry_lists = signs, n_tags, tag_weight, entry_lists
        self.guide = Guide()
        self.action_features, self.entry_features = features
        self.action_weights, self.entry_weights = weights
        if None in (*features, *weights) or max([each.n_addresses for each in features]) > len(ADDRESSES):
            raise ValueError("the templates or the weights are not those of this parser")
        cdef int n_actions = FIRST_REDUCE + signs.schemata.size(), n_entries = signs.entries.size()
        if (self.action_weights.n_columns, self.entry_weights.n_columns) != (n_actions, n_entries):
            raise ValueError("the weights do not fit the grammar")
        if not 0 < n_tags <= len(entry_lists) or not all(entry_lists):
            raise ValueError("every tag needs a lexical entry")
        if min(map(min, entry_lists)) < 0 or max(map(max, entry_lists)) >= n_entries:
            raise ValueError("the lexicon names an unknown entry")
        for word, tag, number in word_lists:
            if not 0 <= number < len(entry_lists):
                raise ValueError("a word has an unknown list of entries")
            self.word_lists[_word_key(word, tag)] = number
        self.scores.resize(max(n_actions, n_entries) + SPARE_COLUMNS)
        self.is_offered.resize(n_entries)

    cdef int check(self, Sentences sentences) except -1:
        needed = max(1, self.action_features.n_attributes, self.entry_features.n_attributes)
        if sentences.n_attributes < needed or sentences.n_tags > self.n_tags:
            raise ValueError("the sentences lack an attribute, or have an unknown tag")
        return 0

    cdef int begin(self, Sentence sentence) except -1 nogil:
        cdef State empty
        memset(&empty, 0, sizeof(State))
        empty.sign = FAILED
        empty.fields[START] = empty.fields[HEAD] = empty.fields[LEFT_HEAD] = -1
        empty.fields[TAG] = empty.fields[LEXICAL_ENTRY] = empty.fields[RULE] = -1
        self.sentence = sentence
        self.states.assign(1, empty)
        return 0

    cdef int list_actions(self, int state, vector[Option]& options) except -1 nogil:
        """None at a dead end."""
        cdef const State* top = &self.states[state]
        cdef Choices choices
        cdef int schema, arity
        options.clear()
        if top.fields[NEXT] < self.sentence.length:
            options.push_back(Option(SHIFT, 0, 0))
        elif top.below == 0:
            options.push_back(Option(FINISH, 0, 0))
        for arity in range(1, 3):
            if state == 0 or (top.n_unary >= MAX_UNARY if arity == 1 else top.below == 0):
                continue
            self.signs.choose(FAILED if arity == 1 else self.states[top.below].sign, top.sign, &choices)
            schema = 0
            while choices.applicable >> schema:
                if (choices.applicable >> schema) & 1:
                    options.push_back(Option(FIRST_REDUCE + schema, self.signs.mothers[choices.first + schema], 0))
                schema += 1
        if options.empty() and self.signs.by_default:
            options.push_back(Option(GIVE_UP, self.states[top.below].sign, 0))
        elif state and not self.guide.entries.empty():
            self._favour_action(top, options)
        return 0

    cdef void _favour_action(self, const State* top, vector[Option]& options) noexcept nogil:
        cdef int schema, advice = self.guide.advice(top.fields[START], top.fields[NEXT] - 1, top.n_unary)
        cdef size_t i
        for i in range(options.size()):
            schema = max(options[i].column - FIRST_REDUCE, <int>NO_REDUCE)
            if schema == advice or (
                advice == ANY_BINARY and schema >= 0 and self.signs.schemata[schema].non_head != FAILED
            ):
                options[i].score += self.guide_weight

    cdef int list_entries(self, int state, vector[Option]& options) except -1 nogil:
        """The next word's entries under all its tags, each with the best tag that offers it."""
        cdef size_t i, position = self.states[state].fields[NEXT], cell = position * self.sentence.max_tags
        cdef uint32_t word = self.sentence.attributes[position * self.sentence.n_attributes]
        cdef int rank, tag, number, entry
        options.clear()
        for rank in range(self.sentence.max_tags):
            tag = self.sentence.tags[cell + rank]
            if tag < 0:
                break
            number = self.word_lists[_word_key(word, tag)] if self.word_lists.count(_word_key(word, tag)) else tag
            for i in range(self.entry_lists[number].size()):
                entry = self.entry_lists[number][i]
                if not self.is_offered[entry]:
                    self.is_offered[entry] = True
                    options.push_back(Option(entry, rank, self.tag_weight * self.sentence.tag_scores[cell + rank]))
        for i in range(options.size()):
            self.is_offered[options[i].column] = False
        if not self.guide.entries.empty() and self.guide.entries[position] >= 0:
            self._favour_entry(self.guide.entries[position], options)
        return 0

    cdef int _favour_entry(self, int entry, vector[Option]& options) except -1 nogil:
        """It is offered even if the lexicon does not list it for this word."""
        cdef size_t i
        for i in range(options.size()):
            if options[i].column == entry:
                options[i].score += self.guide_weight
                return 0
        options.push_back(Option(entry, 0, self.guide_weight))
        return 0

    cdef int weigh(
        self, int question, int state, vector[Option]& options, const vector[Template]* only
    ) except -1 nogil:
        """Turn the options' scores into log-probabilities, by all the templates unless `only` lists some."""
        cdef View view
        cdef Lookup lookups[MAX_FEATURES]
        cdef size_t i
        cdef int n_lookups, n_options = options.size()
        if n_options < 2:
            for i in range(options.size()):
                options[i].score = 0
            return 0
        _show(self.states.data(), state, &view)
        self.columns.resize(n_options)
        for i in range(options.size()):
            self.columns[i] = options[i].column
        if question == ACTION:
            only = only if only else &self.action_features.templates
            self.action_features.extract(&view, &self.sentence, only[0], self.keys)
            n_lookups = self.action_weights.find(self.keys, only.size(), lookups)
            self.action_weights.sum_all(lookups, n_lookups, self.scores.data())
        else:
            only = only if only else &self.entry_features.templates
            self.entry_features.extract(&view, &self.sentence, only[0], self.keys)
            n_lookups = self.entry_weights.find(self.keys, only.size(), lookups)
            self.entry_weights.sum_some(lookups, n_lookups, self.columns.data(), n_options, self.scores.data())
        for i in range(options.size()):
            options[i].score += self.scores[options[i].column]
        cdef float total = 0, best = options[best_option(options)].score
        for i in range(options.size()):
            options[i].score -= best
            total += expf(options[i].score) if options[i].score > -12 else 0
        total = logf(total)
        for i in range(options.size()):
            # Also for a score that is no number, which would break the order of a search's queue.
            options[i].score = options[i].score - total if options[i].score - total > -1e6 else -1e6
        return 0

    cdef int shift(self, int state, Option entry, double score) except -1 nogil:
        """The new state. `score` is the log-probability of the action."""
        cdef State new = self.states[0]
        cdef int position = self.states[state].fields[NEXT]
        new.fields[START] = new.fields[HEAD] = new.fields[LEFT_HEAD] = position
        new.fields[NEXT] = position + 1
        new.fields[TAG] = self.sentence.tags[<size_t>position * self.sentence.max_tags + entry.detail]
        new.fields[LEXICAL_ENTRY] = entry.column
        new.sign, new.below, new.rank = self.signs.entries[entry.column].sign, state, entry.detail
        return self._push(&new, state, self.signs.first_shift + entry.column, score)

    cdef int act(self, int state, Option action, double score) except -1 nogil:
        """As `shift`, for the other actions."""
        cdef State new = self.states[state]
        cdef int left = new.below, schema = action.column - FIRST_REDUCE
        if action.column == FINISH:
            new.is_finished = True
            return self._push(&new, state, FAILED, score)
        if action.column != GIVE_UP and self.signs.schemata[schema].non_head == FAILED:
            new.head_daughter, new.non_head_daughter = state, 0
            new.n_unary += 1
        else:
            if action.column == GIVE_UP or self.signs.schemata[schema].head_is_left:
                new = self.states[left]
                new.head_daughter, new.non_head_daughter = left, state
            else:
                new.head_daughter, new.non_head_daughter = state, left
            new.fields[START], new.fields[NEXT] = self.states[left].fields[START], self.states[state].fields[NEXT]
            new.fields[LEFT_HEAD] = self.states[left].fields[HEAD]
            new.below, new.n_unary = self.states[left].below, 0
        new.fields[EARLIER_RULE] = new.fields[RULE]
        new.fields[RULE] = LAST_RESORT if action.column == GIVE_UP else FIRST_SCHEMA + schema
        new.sign = action.detail
        return self._push(&new, state, new.fields[RULE], score)

    cdef int _push(self, State* new, int previous, int move, double score) except -1 nogil:
        new.fields[SYMBOL] = self.signs.summaries[new.sign].symbols[0]
        new.fields[VALENCE] = self.signs.summaries[new.sign].symbols[1]
        new.previous, new.move = previous, move
        new.n_moves, new.score = self.states[previous].n_moves + 1, self.states[previous].score + score
        self.states.push_back(new[0])
        return self.states.size() - 1


cdef int best_option(const vector[Option]& options) noexcept nogil:
    cdef int i, best = 0
    for i in range(1, <int>options.size()):
        if options[i].score > options[best].score:
            best = i
    return best


cdef inline void _show(State* states, int state, View* view) noexcept nogil:
    """In the order of ADDRESSES."""
    cdef int depth, item = state
    view.nodes[0] = states[state].fields
    for depth in range(4):
        view.nodes[1 + depth] = states[item].fields
        if depth < 2:
            view.nodes[5 + 2 * depth] = states[states[item].head_daughter].fields
            view.nodes[6 + 2 * depth] = states[states[item].non_head_daughter].fields
            view.nodes[9 + depth] = states[states[states[item].head_daughter].non_head_daughter].fields
        item = states[item].below


cdef inline uint64_t _word_key(uint32_t word, uint32_t tag) noexcept nogil:
    return (<uint64_t>tag << 32) | word
