"""Users' text inside other formats: tables, JSON Lines, Markdown and HTML."""
