"""The spaCy factories, and their thin base classes."""
