"""Where the bundled weights are."""

from pathlib import Path

from ..errors import ModelError

NAMES = ("en", "en_accurate", "en_trf")
_FOLDER = Path(__file__).parent


def bundled_path(name: str, factory: str) -> Path:
    """The models share one HPSG parser, which each guides with its own tags and phrases."""
    if name not in NAMES:
        raise ModelError(f"There is no bundled model {name!r}. The bundled models are: {', '.join(NAMES)}.")
    return _FOLDER / ("en" if factory == "sr_hpsg" else name) / f"{factory}.bin"
