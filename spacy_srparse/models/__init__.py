"""Where the bundled weights are."""

from pathlib import Path

from ..errors import ModelError

NAMES = ("en", "en_accurate")


def bundled_path(name: str, factory: str) -> Path:
    """The models share one tagger."""
    if name not in NAMES:
        raise ModelError(f"There is no bundled model {name!r}. The bundled models are: {', '.join(NAMES)}.")
    if name == "en_accurate" and factory not in ("sr_constituency", "sr_tagger", "sr_hpsg"):
        raise ModelError(f"Only sr_constituency and sr_hpsg have en_accurate weights. For {factory}, use en.")
    return Path(__file__).parent / ("en" if factory in ("sr_tagger", "sr_hpsg") else name) / f"{factory}.bin"
