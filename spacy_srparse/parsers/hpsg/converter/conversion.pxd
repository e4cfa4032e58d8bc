from .lexemes cimport Lexeme
from .phrases cimport Phrase
