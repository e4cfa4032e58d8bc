from collections.abc import Callable, Sequence

def bracket_string(
    words: Sequence[str],
    tags: Sequence[str],
    labels: Sequence[str],
    parents: Sequence[int],
    escape: Callable[[str], str],
    unknown_tag: str,
    numbered: bool,
    with_root: bool,
) -> str | None: ...
