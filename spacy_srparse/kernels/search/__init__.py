"""The one beam search, and what it asks of a transition system and of a scorer."""
