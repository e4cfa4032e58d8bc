"""The networks that score moves."""
