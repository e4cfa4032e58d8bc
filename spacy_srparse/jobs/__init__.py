"""Parsing at scale: the same job in this process, in several, or on a Dask cluster."""
