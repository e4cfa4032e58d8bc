"""The table of Ninomiya et al. (2009), with gold tags, against the relations of our own converter."""

import argparse
import time
from collections import Counter
from typing import Any

from common import print_table

from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.evaluation.relations import score_relations
from spacy_srparse.formats import read_treebank
from spacy_srparse.jobs.job import Job
from spacy_srparse.kernels.hpsg.search import SEARCHES
from spacy_srparse.parsers.hpsg.converter.conversion import Annotator, convert
from spacy_srparse.parsers.hpsg.grammar import HpsgGrammar

COLUMNS = (
    "Search",
    "Default unification",
    "LP",
    "LR",
    "LF",
    "Dead ends",
    "Non-sentential",
    "Sentential",
    "ms",
)


def report_conversion(path: str, grammar: HpsgGrammar) -> tuple[list[Any], list[Any]]:
    sentences = [each for each in map(convert, read_treebank(path)) if each]
    gold = list(map(Annotator(grammar), sentences))
    pairs = zip(sentences, gold, strict=True)
    accepted = sum(not analysis.overwrites and analysis.steps == each.steps for each, analysis in pairs)
    fragments = sum(analysis.status != "sentential" for analysis in gold)
    print(
        f"{path}: plain unification accepts {accepted:,} of {len(gold):,} derivations "
        f"({accepted / len(gold):.1%}); {fragments:,} are non-sentential.\n"
    )
    return sentences, gold


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("model")
    options.add_argument("test", help="a treebank with traces")
    options.add_argument("--train", help="another, of which only the conversion is reported")
    arguments = options.parse_args()
    nlp, parser = Job(arguments.model, "hpsg").load()[:2]
    grammar = parser.require_weights().grammar
    if arguments.train:
        report_conversion(arguments.train, grammar)
    sentences, gold = report_conversion(arguments.test, grammar)
    docs = [sentence_doc(nlp.vocab, each.words, TAG=each.tags) for each in sentences]
    parser.max_tags = 1
    rows, overwrites = [], Counter()
    for search in SEARCHES:
        for by_default in (False, True):
            parser.search, parser.default_unification = search, by_default
            parser.from_bytes(parser.to_bytes())  # So that no row inherits another's caches.
            start = time.process_time()
            parses = [analyses[0] for analyses in parser.predict(docs)[1]]
            milliseconds = 1000 * (time.process_time() - start) / len(docs)
            pairs = zip(gold, parses, strict=True)
            scores = score_relations((map(tuple, a.relations), map(tuple, b.relations)) for a, b in pairs)
            statuses = Counter(each.status for each in parses)
            counts = [f"{statuses[name]:,}" for name in ("dead-end", "non-sentential", "sentential")]
            figures = [f"{score:.2f}" for score in scores.values()]
            rows.append((search, "on" if by_default else "off", *figures, *counts, f"{milliseconds:.2f}"))
            if search == "deterministic":
                overwrites.update(
                    (each.steps[step], *rest) for each in parses for step, *rest in each.overwrites
                )
    print_table(COLUMNS, rows)
    last_resorts = sum(count for key, count in overwrites.items() if key[0] == "last-resort")
    print(f"\nDeterministic search: {overwrites.total():,} overwrites, {last_resorts} by the last resort.\n")
    header = ("Schema", "Path", "Kept", "Lost", "Times")
    print_table(header, [(*key, count) for key, count in overwrites.most_common(8)])


if __name__ == "__main__":
    main()
