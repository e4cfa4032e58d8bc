"""The maximum-entropy tagger."""
