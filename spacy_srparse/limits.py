"""The sizes past which input is refused. docs/limits.md gives them to users."""

MAX_SENTENCE_WORDS = 100_000
MAX_BEAM_CELLS = 4_000_000  # Words times the beam's width. A search takes about 1 kB for each.
MAX_NESTING = 100_000  # Of brackets, or of XML elements.
MAX_LINE_LENGTH = 100_000_000  # Characters. Files are streamed by lines, so their size has no limit.
MAX_PATTERN_NESTING = 50
MAX_UNPACKED_BYTES = 1 << 30  # Of one compressed part of a model.
MAX_FOREST_EDGES = 3_000_000  # For one sentence under a user's grammar.
