"""The parsers and the tagger, which know nothing of Docs: words and a lattice in, flat analyses out."""
