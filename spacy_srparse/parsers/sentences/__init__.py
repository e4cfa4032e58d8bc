"""Finding sentences: rules for stops, and a small model for the bounds that no stop marks."""
