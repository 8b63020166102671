"""What the benchmarks share."""

import time
from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any, TypeVar

T = TypeVar("T")


def cpu_timed(call: Callable[..., T], *args: Any, **options: Any) -> tuple[T, float]:
    """What the call returns, and its CPU seconds summed over the threads."""
    began = time.process_time()
    value = call(*args, **options)
    return value, time.process_time() - began


def print_table(heads: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """In Markdown, each row as soon as it is ready."""
    titles = list(heads)
    for row in chain([titles, ["---"] * len(titles)], rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
