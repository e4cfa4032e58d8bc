"""A word's lexical entry, filled in as the converter finds out what the word combines with."""

from __future__ import annotations

_CATEGORIES = {
    "det": "DT PDT PRP$ WDT WP$",
    "adj": "JJ JJR JJS AFX",
    "adv": "RB RBR RBS RP WRB UH",
    "prep": "IN TO",
    "verb": "VB VBD VBG VBN VBP VBZ MD",
    "possessive": "POS",
    "conj": "CC",
    "punct": ", . : `` '' -LRB- -RRB- HYPH NFP",
}
CATEGORY_OF_TAG = {tag: category for category, tags in _CATEGORIES.items() for tag in tags.split()}
BE = frozenset({"be", "am", "is", "are", "was", "were", "been", "being", "'s", "'re", "'m"})
HAVE = frozenset({"have", "has", "had", "having", "'ve", "'d"})

_FORMS = {"VB": "base", "TO": "infinitive", "VBG": "gerund", "VBN": "passive"}
_NOUN_AGREEMENT = {"NN": "third-sg", "NNP": "third-sg", "NNS": "plural"}
_PRONOUN_AGREEMENT = {"i": "first-sg", "we": "plural", "they": "plural", "you": "plural"}
_PRONOUN_AGREEMENT |= dict.fromkeys(["he", "she", "it"], "third-sg")
_VERB_AGREEMENT = {"VBZ": "third-sg", "VBP": "non-third-sg"}
_PAST_AGREEMENT = {"was": "singular", "were": "non-third-sg"}
_ENTRIES: dict[tuple[object, ...], str] = {}  # By all that an entry's name depends on.


class Lexeme:
    def __init__(self, word: str, tag: str, category: str) -> None:
        """`word` is in lower case."""
        self.word, self.tag, self.category = word, tag, category
        self.slots: list[str] = []  # Templates of its complements, in order.
        self.form = _FORMS.get(tag, "finite")
        self.has_object_trace = self.is_inverted = self.is_relative = False

    @property
    def objects(self) -> list[str]:
        return [slot for slot in self.slots if slot != "postposed-subject"]

    def entry(self) -> str:
        """The name of the entry, in the notation of lexicon.tdl."""
        marks = self.has_object_trace, self.is_inverted, self.is_relative
        key = (self.category, self.form, self._agreement(), marks, tuple(self.slots))
        if (name := _ENTRIES.get(key)) is None:
            name = _ENTRIES[key] = self._name()
        return name

    def _name(self) -> str:
        templates, roles = [f"{self.category}-word"], ["ARG2", "ARG3", "ARG4"]
        if self.category in ("verb", "auxiliary"):
            if self.category == "verb":
                templates.append(self._voice(roles))
            templates += ["inverted" if self.is_inverted else "subject", f"{self.form}-form"]
        elif self.is_relative and self.category == "noun":
            return " ".join(["relative-word", *self.slots])
        elif self.is_relative:
            templates.append("antecedent-arg2")
        if agreement := self._agreement():
            templates.append(f"agr-{agreement}")
        if self.category in ("auxiliary", "complementiser", "agent"):
            roles = []
        slots = [
            f"{slot}:{roles.pop(0)}" if roles and slot != "postposed-subject" else slot for slot in self.slots
        ]
        return " ".join(["+".join(templates), *slots])

    def _voice(self, roles: list[str]) -> str:
        """Takes a passive's subject's role from `roles`, and puts the rest in the complements' order."""
        objects = self.objects
        if self.form != "passive":
            if objects[:2] == ["np", "np"]:
                roles[:2] = "ARG3", "ARG2"
            return "active"
        if objects[:1] == ["np"]:
            roles.remove("ARG3")
            return "passive-arg3"
        if objects[:1] == ["subject-controlled"] and not self.has_object_trace:
            return "passive-raising"
        roles.remove("ARG2")
        return "passive-arg2"

    def _agreement(self) -> str | None:
        if self.category == "noun":
            return _PRONOUN_AGREEMENT.get(self.word) if self.tag == "PRP" else _NOUN_AGREEMENT.get(self.tag)
        if self.category in ("verb", "auxiliary") and self.form == "finite":
            return _PAST_AGREEMENT.get(self.word) or _VERB_AGREEMENT.get(self.tag)
        return None
