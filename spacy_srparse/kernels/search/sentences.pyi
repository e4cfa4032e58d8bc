from numpy.typing import ArrayLike

MAX_TAGS: int

class Sentences:
    def __init__(
        self,
        bounds: ArrayLike,
        attributes: ArrayLike,
        tags: ArrayLike | None = None,
        tag_scores: ArrayLike | None = None,
    ) -> None: ...
    def __len__(self) -> int: ...
    @property
    def n_attributes(self) -> int: ...
    @property
    def n_tags(self) -> int: ...
