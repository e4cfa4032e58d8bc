"""What the labels mean."""

from spacy.glossary import GLOSSARY

from .trees.labels import PENN_FUNCTIONS, parse_label

# Those that spaCy's glossary lacks, or gives in another sense.
_OWN = {
    "ROOT": "the root of a tree",
    "S": "simple declarative clause",
    "SBAR": "subordinate clause, with its conjunction or relative word",
    "SBARQ": "direct question that starts with a wh-phrase",
    "SQ": "yes-no question, or what follows the wh-phrase of an SBARQ",
    "SINV": "declarative clause whose subject follows the verb",
    "CONJP": "conjunction of several words, such as 'as well as'",
    "FRAG": "fragment",
    "LST": "list marker, with its punctuation",
    "NAC": "not a constituent: a modifier with a phrase of its own, inside a noun phrase",
    "NML": "nominal modifier of several words, inside a noun phrase",
    "NX": "head of several words in a complex noun phrase",
    "PRN": "parenthetical",
    "QP": "quantifier phrase, such as 'more than ten'",
    "RRC": "reduced relative clause that has no verb",
    "UCP": "coordination of unlike phrases",
    "WHADJP": "wh-adjective phrase, such as 'how big'",
    "WHADVP": "wh-adverb phrase, such as 'when'",
    "WHNP": "wh-noun phrase, such as 'which owl'",
    "WHPP": "wh-prepositional phrase, such as 'in which'",
    "EDITED": "speech that was broken off and repaired",
    "X": "unknown or other",
    "ARG1": "first argument: a verb's deep subject, or what a modifier modifies",
    "ARG2": "second argument: a verb's object or only complement, or a preposition's object",
    "ARG3": "third argument: a verb's indirect object or further complement",
    "ARG4": "fourth argument",
    "MODARG": "what a verb modifies as the head of an adjunct clause",
    "nmod:poss": "possessor",
    "acl:relcl": "relative clause",
    "nsubj:pass": "subject of a passive",
    "aux:pass": "passive auxiliary",
    "obl:agent": "agent of a passive",
    "compound:prt": "particle of a phrasal verb",
}


def explain(label: str) -> str | None:
    """A gloss of a phrase label, function tag, tag, dependency label or role, or None for one that is unknown."""
    if label.startswith("@") and (whole := explain(label[1:])):
        return f"part of a binarised phrase: {whole}"
    bare = (label, label.partition(":")[0], parse_label(label).category)
    glosses = (_OWN.get(each) or GLOSSARY.get(each) for each in bare)
    return next(filter(None, glosses), None) or PENN_FUNCTIONS.get(label.removeprefix("-"))
