"""The corpus reader, jackknifing, the training loop and its checkpoints."""
