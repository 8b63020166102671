"""What the charts against a number of lines share, for drive lines and coupler lines alike."""

from collections.abc import Sequence
from math import log10

from mxcore.plots.axes import count_axis
from mxcore.plots.style import BOUND

RING = {"symbol": "circle-open", "size": 22, "color": BOUND, "line": {"width": 3}}


def lines_axis(title: str, counts: Sequence[int]) -> dict:
    span = [log10(min(counts)) - 0.06, log10(max(counts)) + 0.06]
    return count_axis(title, counts, room=1.15) | {"range": span, "fixedrange": True}
