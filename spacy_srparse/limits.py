"""The sizes past which input is refused. docs/limits.md gives them to users."""

MAX_SENTENCE_WORDS = 100_000
MAX_BEAM_CELLS = 4_000_000  # Words times the beam's width. A search takes about 1 kB for each.
MAX_NESTING = 100_000  # Of brackets, or of XML elements.
MAX_LINE_LENGTH = 100_000_000  # Characters. Files are streamed by lines, so their size has no limit.
MAX_BLOCK_LENGTH = (
    10_000_000  # Characters of a table's cell, a block of Markdown, or a tag or script of HTML.
)
MAX_MARKDOWN_NESTING = 100
MAX_UNBROKEN_LENGTH = (
    200  # Characters without a space. The command cuts a longer run where it has many marks.
)
MAX_PATTERN_NESTING = 50
MAX_UNPACKED_BYTES = 1 << 30  # Of one compressed part of a model.
MAX_FOREST_EDGES = 3_000_000  # For one sentence under a user's grammar.
