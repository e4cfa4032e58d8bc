"""The errors that the package raises on purpose."""


class SrparseError(ValueError):
    """Base of all errors that come from bad input, settings or model files."""


class FormatError(SrparseError):
    """A file cannot be read, or a tree cannot be written, in the format asked for."""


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
