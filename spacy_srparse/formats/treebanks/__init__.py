"""One module a treebank format."""
