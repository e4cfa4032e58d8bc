"""Parses in a Doc: their records, the extensions, and the objects that users get from them."""
