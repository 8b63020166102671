"""The one cache in memory: least recently used first out, and safe between threads."""

import threading
from collections.abc import Callable, Hashable, Mapping
from typing import Generic, TypeVar

from cachetools import LRUCache

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


class MemoryCache(Generic[K, V]):
    """Holds at most `most_items` values, whose sizes add up to at most `most_size`.

    A value that is too large by itself is kept, alone, until the next one comes.
    """

    def __init__(self, most_items: int, most_size: int = 1, size: Callable[[V], int] = lambda _: 0) -> None:
        capacity = most_items * most_size

        def share(value: V) -> int:
            return min(max(size(value) * most_items, most_size), capacity)

        self._values: LRUCache[K, V] = LRUCache(capacity, share)
        self._lock = threading.Lock()

    def get(self, key: K) -> V | None:
        with self._lock:
            return self._values.get(key)

    def put(self, key: K, value: V) -> V:
        self.update({key: value})
        return value

    def update(self, values: Mapping[K, V]) -> None:
        with self._lock:
            self._values.update(values)

    def clear(self) -> None:
        with self._lock:
            self._values.clear()
