"""Shift-reduce parsing by a context-free grammar of the user's own, with no weights."""
