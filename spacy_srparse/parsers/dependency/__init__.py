"""The dependency parsers: arc-standard, arc-eager, swap and graph-based."""
