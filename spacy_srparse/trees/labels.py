"""The parts of a label: Penn's, such as `NP-SBJ-1` or `PP-LOC=2`, and those with an edge label, such as `n-hd`."""

import re
from functools import lru_cache
from typing import NamedTuple

PENN_FUNCTIONS = {
    "SBJ": "subject",
    "LGS": "logical subject of a passive",
    "PRD": "predicate that is no verb phrase",
    "DTV": "dative",
    "PUT": "place, as the complement of 'put'",
    "TPC": "topicalised",
    "VOC": "vocative",
    "ADV": "adverbial",
    "NOM": "used as a noun phrase",
    "BNF": "beneficiary",
    "DIR": "direction",
    "EXT": "extent",
    "LOC": "place",
    "MNR": "manner",
    "PRP": "purpose or reason",
    "TMP": "time",
    "CLR": "closely tied to the verb",
    "CLF": "cleft",
    "HLN": "headline",
    "TTL": "title",
    "IMP": "imperative",
    "SEZ": "comment clause, such as 'you know'",
    "UNF": "unfinished",
    "ETC": "'and so on', or the like",
}

# Alpino's, then Tiger's and NeGra's. Tag sets have hyphens of their own, so only these are cut off a tag.
_EDGE_LABEL = (
    "app|body|cmp|cnj|crd|det|dlink|dp|hd|hdf|ld|me|mod|mwp|nucl|obcomp|obj1|obj2|pc|pobj1|predc|predm|rhd|sat|se|"
    "su|sup|svp|tag|vc|whd|"
    "AC|ADC|AG|AMS|APP|AVC|CC|CD|CJ|CM|CP|CVC|DA|DH|DM|EP|GL|GR|HD|JU|MNR|MO|NG|NK|NMC|OA|OA2|OC|OG|OP|PAR|PD|PG|"
    "PH|PM|PNC|RC|RE|RS|SB|SBP|SP|SVP|UC|VO"
)
_TAG_WITH_EDGE = re.compile(rf"([^-]+)-({_EDGE_LABEL})")
# TüBa's three categories with a hyphen come first.
_CATEGORY = re.compile(r"(?:[RP]-SIMPX|EN-ADD)(?![^-=])|[^-=]+")
_PART = re.compile(r"-([^-=]+)")


class Label(NamedTuple):
    category: str
    functions: tuple[str, ...] = ()
    coindex: str | None = None  # What a trace refers to it by. The index after `=`, of gapping, is not kept.


@lru_cache(maxsize=4096)
def parse_label(label: str) -> Label:
    """A label that opens with a hyphen, such as `-NONE-` or `-LRB-`, is all category."""
    if not (category := _CATEGORY.match(label)):
        return Label(label)
    parts = _PART.findall(label, category.end())
    functions = tuple(part for part in parts if not part.isdecimal())
    return Label(category[0], functions, next(filter(str.isdecimal, parts), None))


@lru_cache(maxsize=4096)
def split_label(label: str, is_tag: bool, stated: str | None = None) -> tuple[str, str]:
    """A category, and its functions joined by hyphens. If those are `stated`, other hyphens are the category's."""
    if is_tag:
        match = _TAG_WITH_EDGE.fullmatch(label)
        category, functions = (match[1], match[2]) if match else (label, "")
    else:
        category, functions = parse_label(label).category, "-".join(parse_label(label).functions)
    if stated is None or stated == functions:
        return category, functions
    whole = label.removesuffix(f"-{stated}") if stated else label
    return whole if is_tag else whole.partition("=")[0] or whole, stated
