from typing import Any

import numpy as np
from numpy.typing import NDArray

COLUMNS: tuple[str, ...]

def gather_links(alignments: list[tuple[int, int, int, Any]]) -> NDArray[np.int32] | None: ...
def link_columns(bounds: NDArray[np.int32], links: NDArray[np.int32]) -> NDArray[np.uint32]: ...
