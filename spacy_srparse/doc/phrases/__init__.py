"""Phrases in a Doc: constituents, searches, constraints and benepar's extensions."""
