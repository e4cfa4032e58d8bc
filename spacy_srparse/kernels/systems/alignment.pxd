cdef enum:  # What is worked out for each source word. All are 0 in a sentence without links.
    TARGET = 0  # Its first target's position plus 1, or 0 if it has no link.
    LINKS_BEFORE_COLUMN = 1  # The sentence's links that end before its first target.
    LINKS_THROUGH_COLUMN = 2  # Those that end at its last target or before.
    TOTAL_LINKS = 3  # Those that start at this word or before.
    REACH = 4  # The first word that a span from here cannot take in without enclosing an earlier word's target.
    N_COLUMNS = 5
