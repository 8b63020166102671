"""Binary min-heaps of (key, item) rows, many of them side by side in one array."""

from mxcore.scheduling.kernel import Times, inlined, unsigned


@inlined
def push(heap: Times, base: int, size: int, key: int, item: int) -> None:
    """Add to the heap in the `size` rows from `base`."""
    hole = size
    while hole:
        parent = (hole - 1) >> 1
        if heap[unsigned(base + parent), 0] <= key:
            break
        _move(heap, base + parent, base + hole)
        hole = parent
    heap[unsigned(base + hole), 0] = key
    heap[unsigned(base + hole), 1] = item


@inlined
def pop(heap: Times, base: int, size: int) -> None:
    """Remove the smallest, at row `base`, of `size` rows."""
    last = size - 1
    key = heap[unsigned(base + last), 0]
    hole, child = 0, 1
    while child < last:
        child += heap[unsigned(base + child + 1), 0] < heap[unsigned(base + child), 0]
        if key <= heap[unsigned(base + child), 0]:
            break
        _move(heap, base + child, base + hole)
        hole, child = child, 2 * child + 1
    _move(heap, base + last, base + hole)


@inlined
def _move(heap: Times, source: int, target: int) -> None:
    heap[unsigned(target), 0] = heap[unsigned(source), 0]
    heap[unsigned(target), 1] = heap[unsigned(source), 1]
