"""Finding nodes in trees, in the Tregex language of Levy and Andrew (2006)."""
