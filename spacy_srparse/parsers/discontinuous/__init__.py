"""The discontinuous parser of Coavoux and Crabbé (2017)."""
