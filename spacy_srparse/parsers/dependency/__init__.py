"""The dependency parsers: arc-standard, arc-eager and graph-based."""
