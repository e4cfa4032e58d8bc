"""Make questions and relative clauses, with traces, out of the short phrases of a treebank.

Everyday English is full of object gaps and double objects, and the open treebanks have few.
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Iterator
from string import Formatter

from spacy_srparse.formats import read_treebank, write_treebank
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.parsers.hpsg.converter.lexemes import BE, HAVE
from spacy_srparse.trees.tree import Tree

GAP = "(NP (-NONE- *T*-1))"
# A name in braces is filled from this table, or else with a phrase of that kind from the treebank.
FRAMES = {
    "sentence": [
        *["(SBARQ {wh} (SQ {aux} {subject} {base_gap}) (. ?))"] * 3,
        "(SBARQ {wh} (SQ (NP-SBJ (-NONE- *T*-1)) {past_vp}) (. ?))",
        "(SBARQ (WHADVP {wh_adverb}) (SQ {aux} {subject} {base_vp}) (. ?))",
        "(SBARQ (WHADVP {wh_adverb}) (SQ (VBD was) (NP-SBJ (DT the) {NN}) {passive}) (. ?))",
        "(SQ {aux} {subject} {base_vp} (. ?))",
        *["(S (NP-SBJ {noun_phrase} {relative}) {past_vp} (. .))"] * 4,
        *["(S {subject} (VP {VBD} (NP {noun_phrase} {relative})) (. .))"] * 3,
        "(S {subject} (VP {asked} (SBAR (WHNP-1 (WP what)) (S {subject} {past_gap}))) (. .))",
        *["(S {subject} {past_vp} (. .))"] * 4,
        "(S {subject} (VP {intransitive_VBD}) (. .))",
        "(S {plural_subject} {present_vp} (. .))",
    ],
    "relative": [
        *["(SBAR (WHNP-1 {relativiser}) (S {subject} {past_gap}))"] * 3,
        *["(SBAR (WHNP-1 (-NONE- 0)) (S {pronoun} {past_gap}))"] * 2,
        "(SBAR (WHNP-1 {relativiser}) (S (NP-SBJ (-NONE- *T*-1)) {past_vp}))",
        f"(SBAR (WHNP-1 {{relativiser}}) (S (NP-SBJ (DT the) {{NN}}) (VP {{VBZ}} {GAP})))",
        "{passive}",
        "(VP {VBG} {noun_phrase})",
    ],
    "past_vp": [
        *["(VP {VBD} {noun_phrase} {adjunct})"] * 4,
        *["(VP {gave} {recipient} {noun_phrase})"] * 2,
        "(VP (VBD was) (VP {given} (NP (-NONE- *)) {noun_phrase}))",
        "(VP {made} (S {recipient} (ADJP-PRD {JJ})))",
        "(VP {enjoyed} (S (NP-SBJ (-NONE- *PRO*-2)) (VP {VBG} {noun_phrase})))",
        *["(VP {intransitive_VBD} {adjunct})"] * 5,
        "(VP (VBD was) (ADJP-PRD {JJ}))",
        "(VP {tried} {infinitive})",
        "(VP {urged} {recipient} {infinitive})",
        "(VP {VBD} (CC and) {VBD} {noun_phrase})",
        "(VP (VP {VBD} {noun_phrase}) (CC and) (VP {VBD} {noun_phrase}))",
        "(VP (MD will) {base_vp})",
        "(VP (MD will) (VP (VB be) {passive}))",
    ],
    "present_vp": [
        "(VP {intransitive_VBP} {adjunct})",
        "(VP {VBP} {noun_phrase} {adjunct})",
        "(VP {VBP} (CC and) {VBP} {noun_phrase})",
    ],
    "plural_subject": ["(NP-SBJ (PRP we))", "(NP-SBJ (PRP they))", "(NP-SBJ {NNS})"],
    "past_gap": [
        *[f"(VP {{VBD}} {GAP} {{adjunct}})"] * 5,
        f"(VP {{gave}} {{recipient}} {GAP})",
        "(VP {tried} (S (NP-SBJ (-NONE- *PRO*-2)) (VP (TO to) {base_gap})))",
        "(VP (MD could) {base_gap})",
    ],
    "base_gap": [
        *[f"(VP {{VB}} {GAP} {{adjunct}})"] * 4,
        "(VP {try} (S (NP-SBJ (-NONE- *PRO*-2)) (VP (TO to) {base_gap})))",
    ],
    "base_vp": [
        *["(VP {intransitive_VB} {adjunct})"] * 2,
        *["(VP {VB} {noun_phrase} {adjunct})"] * 5,
        "(VP {give} {recipient} {noun_phrase})",
    ],
    "infinitive": ["(S (NP-SBJ (-NONE- *PRO*-2)) (VP (TO to) {base_vp}))"],
    "passive": [
        "(VP {VBN} (NP (-NONE- *)) {adjunct})",
        "(VP {VBN} (NP (-NONE- *)) (PP (IN by) {noun_phrase}))",
    ],
    "adjunct": ["", "", "", "{PP}"],
    "subject": ["{pronoun}", "(NP-SBJ {noun_phrase})", "(NP-SBJ {NNP})"],
    "recipient": ["{noun_phrase}", "(NP {him})", "(NP {him})"],
    "pronoun": [f"(NP-SBJ (PRP {word}))" for word in ("I", "you", "he", "she", "we", "they")],
    "wh": ["(WHNP-1 (WP what))", "(WHNP-1 (WP who))", "(WHNP-1 (WDT which) {NN})", "(WHNP-1 {many} {NNS})"],
    "many": ["(WHADJP (WRB how) (JJ many))", "(WDT what)"],
    "relativiser": ["(WDT that)", "(WDT that)", "(WDT which)", "(WP who)", "(WP whom)"],
    "aux": ["(VBD did)", "(VBD did)", "(MD will)", "(MD can)", "(MD should)"],
}
WORDS = {
    "wh_adverb": ("WRB", "when where why how"),
    "him": ("PRP", "me you him her us them"),
    "gave": ("VBD", "gave sent offered showed told handed taught brought sold promised owed paid"),
    "given": ("VBN", "given sent offered shown told handed taught promised paid awarded"),
    "made": ("VBD", "made kept left found considered"),
    "enjoyed": ("VBD", "enjoyed kept started finished avoided loved hated began"),
    "give": ("VB", "give send offer show tell hand teach bring sell pay"),
    "tried": ("VBD", "tried wanted hoped decided refused planned began managed agreed needed failed seemed"),
    "try": ("VB", "try want hope decide plan need expect intend"),
    "urged": ("VBD", "urged asked told persuaded ordered forced encouraged invited convinced reminded"),
    "asked": ("VBD", "asked knew forgot explained wondered remembered"),
}
_NO_ACTIONS = BE | HAVE | {"do", "did"}


def harvest(trees: list[Tree]) -> dict[str, list[str]]:
    """Verbs as they were seen, with an object or with no complement; short phrases; and single words."""
    found: dict[str, set[str]] = defaultdict(set)
    for node in (node for tree in trees for node in tree.subtrees()):
        labels, words = [child.label for child in node.children], [leaf.word or "" for leaf in node.leaves()]
        if node.label in ("NN", "NNS", "NNP", "JJ") and words[0].isalpha():
            found[node.label].add(ptb.to_string(node))
        elif (
            node.label == "VP"
            and labels[1:2] == ["NP"]
            and words[0] not in _NO_ACTIONS
            and words[0].islower()
        ):
            found[labels[0]].add(ptb.to_string(node.children[0]))
        elif node.label == "VP" and _is_intransitive(labels) and words[0] not in _NO_ACTIONS:
            found[f"intransitive_{labels[0]}"].add(f"({labels[0]} {words[0].lower()})")
        elif 1 < len(words) <= 4 and all(word.isalpha() and word.islower() for word in words):
            if node.label == "NP" and labels[0] in ("DT", "PRP$", "JJ") and labels[-1] in ("NN", "NNS"):
                found["noun_phrase"].add(ptb.to_string(node))
            elif node.label in ("PP-LOC", "PP-TMP", "NP-TMP"):
                found["PP"].add(ptb.to_string(node))
    return {kind: sorted(phrases) for kind, phrases in found.items()}


def _is_intransitive(labels: list[str]) -> bool:
    return labels[0].startswith("VB") and all(label.startswith(("PP", "ADVP")) for label in labels[1:])


def generate(phrases: dict[str, list[str]], count: int) -> Iterator[Tree]:
    chance = random.Random(0)
    words = {name: [f"({tag} {word})" for word in each.split()] for name, (tag, each) in WORDS.items()}
    choices = {**phrases, **words, **FRAMES}

    def fill(name: str) -> str:
        parts = Formatter().parse(chance.choice(choices[name]))
        return "".join(text + (fill(inner) if inner else "") for text, inner, _, _ in parts)

    for tree in ptb.read((fill("sentence") for _ in range(count)), "the frames"):
        first = tree.leaves()[0]
        first.word = (first.word or "").capitalize()
        yield tree


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output")
    parser.add_argument("sources", nargs="+", help="training trees with function tags")
    parser.add_argument("--count", type=int, default=5000)
    arguments = parser.parse_args()
    trees = [tree for source in arguments.sources for tree in read_treebank(source)]
    write_treebank(generate(harvest(trees), arguments.count), arguments.output)


if __name__ == "__main__":
    main()
