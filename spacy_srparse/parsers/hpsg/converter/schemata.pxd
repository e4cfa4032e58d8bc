from .phrases cimport Phrase
