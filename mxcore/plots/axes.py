"""Axes that the charts of several pages share."""

from collections.abc import Iterable


def count_axis(title: str, counts: Iterable[int], room: float) -> dict:
    """Logarithmic, with a tick at each count that is at least `room` times the tick before."""
    ticks: list[int] = []
    for count in sorted(set(counts)):
        if not ticks or count >= room * ticks[-1]:
            ticks.append(count)
    return {"title": {"text": title}, "type": "log", "tickvals": ticks}
