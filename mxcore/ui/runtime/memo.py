"""Remember the last answer in a slot, so that a run of the page redoes only what changed."""

from collections.abc import Callable
from typing import TypeVar

from mxcore.ui.runtime import session

T = TypeVar("T")


def remember(slot: str, key: object, compute: Callable[[], T]) -> T:
    """`compute()`, unless this visitor's last call for `slot` had an equal key."""
    slots: dict[str, tuple[object, T]] = session.kept("memo", dict)
    last = slots.get(slot)  # read once, since a stroke's answer is made beside the runs
    if last is None or last[0] != key:
        last = slots[slot] = key, compute()
    return last[1]
