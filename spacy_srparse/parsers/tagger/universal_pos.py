"""Universal parts of speech for tags, where a treebank does not give its own."""

from spacy.parts_of_speech import IDS

_PENN_TAGS = {
    "ADJ": "JJ JJR JJS AFX",
    "ADP": "IN RP",
    "ADV": "RB RBR RBS WRB",
    "AUX": "MD",
    "CCONJ": "CC",
    "DET": "DT PDT",
    "INTJ": "UH",
    "NOUN": "NN NNS",
    "NUM": "CD",
    "PART": "POS TO",
    "PRON": "PRP PRP$ WP WP$ WDT EX",
    "PROPN": "NNP NNPS",
    "PUNCT": ". , : `` '' -LRB- -RRB- HYPH NFP",
    "SYM": "SYM $ #",
    "VERB": "VB VBD VBG VBN VBP VBZ",
    "X": "FW LS XX ADD GW",
}
PENN = {tag: pos for pos, tags in _PENN_TAGS.items() for tag in tags.split()}

# English words whose Penn tag is too coarse: (what the tag gives, the right part of speech, the words).
ENGLISH_EXCEPTIONS = [
    (
        "VERB",
        "AUX",
        [
            "be",
            "am",
            "is",
            "are",
            "was",
            "were",
            "been",
            "being",
            "'m",
            "'re",
            "'s",
            "'ve",
            "’m",
            "’re",
            "’s",
            "’ve",
        ],
    ),
    ("ADV", "PART", ["not", "n't", "n’t"]),
    (
        "ADP",
        "SCONJ",
        ["although", "because", "if", "that", "though", "unless", "whereas", "whether", "while"],
    ),
]


def guess_pos(tags: list[str]) -> dict[str, str]:
    """For Penn's tag set, or the universal one itself. Nothing for any other."""
    if all(tag in IDS for tag in tags):
        return {tag: tag for tag in tags}
    is_penn = sum(tag in PENN for tag in tags) > 0.7 * len(tags)
    return {tag: PENN.get(tag, "X") for tag in tags} if is_penn else {}
