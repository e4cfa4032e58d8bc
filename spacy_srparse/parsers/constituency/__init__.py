"""The constituency parser of Mi and Huang (2015)."""
