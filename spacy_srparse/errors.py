"""The errors that the package raises on purpose."""


class SrparseError(ValueError):
    """Base of all errors that come from bad input, settings or model files."""


class FormatError(SrparseError):
    """A file cannot be read, or a tree cannot be written, in the format asked for.

    `filename` and `lineno`, which counts from 1, say where. Each is None if it is not known.
    """

    def __init__(self, cause: str = "", filename: object = None, lineno: int | None = None) -> None:
        self.filename = str(filename) if filename else None
        self.lineno = lineno
        place = f"{filename}:{lineno}" if lineno else filename
        super().__init__(f"{place}: {cause}" if filename else cause)

    @classmethod
    def at(cls, source: str | None, cause: str) -> "FormatError":
        """For a sentence's `source`, which is "file:line", or empty if it comes from no file."""
        filename, colon, line = (source or "").rpartition(":")
        return cls(cause, filename, int(line)) if colon and line.isdecimal() else cls(cause, source)


class ModelError(SrparseError):
    """Weights are missing, damaged, or of a newer format."""


class NotParsedError(SrparseError):
    """A Doc holds no parse for the sentence asked about."""


class StaleParseError(SrparseError):
    """Tokens or sentence bounds have changed since the sentence was parsed."""


class NonConstituentException(SrparseError):
    """A Span is no constituent. The name is benepar's."""


class PatternError(SrparseError):
    """A search pattern cannot be read."""
