"""Unification, and the HPSG parser's actions and searches."""
