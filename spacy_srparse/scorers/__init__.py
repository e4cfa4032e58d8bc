"""What scores moves, and what it reads: words, their attributes, and feature templates."""
