"""The tree types and what is done to trees: cleaning, heads and binarisation."""
