"""What the benchmarks share."""

from collections.abc import Iterable
from itertools import chain


def print_table(heads: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """In Markdown, each row as soon as it is ready."""
    titles = list(heads)
    for row in chain([titles, ["---"] * len(titles)], rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
