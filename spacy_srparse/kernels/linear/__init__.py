"""Sparse linear models: their weight stores, their scorer and their learners."""
