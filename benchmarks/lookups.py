"""The limit on a sparse parser's speed: its lookups a word, times what one costs with no search around it."""

import statistics
import time
from collections.abc import Callable
from typing import Any

from common import print_table, words_per_second

from spacy.language import Language

from spacy_srparse.doc.batch import DocBatch
from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.kernels.linear.recorder import KeyRecorder
from spacy_srparse.kernels.linear.sparse_scorer import SparseScorer
from spacy_srparse.kernels.search.beam import BeamSearch
from spacy_srparse.kernels.search.decoding import decode
from spacy_srparse.kernels.search.sentences import Sentences

PARSERS = ("sr_constituency", "sr_constituency, beam 1", "sr_discontinuous", "sr_dependency")


def microseconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return 1e6 * (time.process_time() - start)


def measure(nlp: Language, sentences: list[list[str]]) -> list[str]:
    parser: Any = nlp.pipeline[-1][1]
    model, docs = parser.require_weights(), [sentence_doc(nlp.vocab, words) for words in sentences]
    batch = DocBatch(docs)
    n_words, lattice = len(batch.words.ids), parser.training_lattice(batch)
    encoded = Sentences(batch.words.bounds, *model.encode(batch.words, lattice))
    weights = [table.weights for table in model.tables]
    signature = model.templates.signature if parser.merge_states else None
    recorders = [KeyRecorder(table.n_columns, table) for table in weights]
    plain = SparseScorer(model.templates.features, weights, model.tag_weight)

    def run(scorer: SparseScorer) -> None:
        search = BeamSearch(model.grammar.system, scorer, parser.beam_width, signature, model.cutoff)
        decode(search, encoded, 1, lattice.tags, list(lattice.names), model.labels)

    run(SparseScorer(model.templates.features, recorders, model.tag_weight))
    recorded = [each.keys() for each in recorders]
    phases = list(zip(weights, recorded, map(len, model.templates.features), strict=True))
    n_lookups = sum(len(keys) for _, keys, _ in phases)
    turns = [
        (
            microseconds(lambda: [table.total(keys, size) for table, keys, size in phases]),
            microseconds(lambda: run(plain)) / n_words,
            1e6 / words_per_second(nlp, [sentence_doc(nlp.vocab, words) for words in sentences]),
        )
        for _ in range(9)
    ]
    looking, searching, whole = map(statistics.median, zip(*turns, strict=True))
    figures = (1000 * looking / n_lookups, looking / n_words, searching, whole)
    return [f"{n_lookups / n_words:.0f}", *(f"{each:.1f}" for each in figures)]


def report(pipelines: dict[str, Language], sentences: list[list[str]]) -> None:
    header = ("Pipeline", "Lookups a word", "ns a lookup", "Limit, µs a word", "The search", "The pipeline")
    print_table(header, [(name, *measure(nlp, sentences)) for name, nlp in pipelines.items()])
