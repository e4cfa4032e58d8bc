"""The weights of the sparse linear models, in training and at rest."""
