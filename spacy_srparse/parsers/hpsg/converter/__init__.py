"""From a Penn-style treebank to HPSG derivations."""
