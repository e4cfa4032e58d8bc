"""What the parser components share: their base classes, and how they come by tag lattices."""
