"""HPSG-lite: the grammar, and the parser of Ninomiya et al. (2009)."""
