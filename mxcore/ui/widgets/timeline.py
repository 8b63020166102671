"""A timeline with its overview strip. The window lives in Python, since a new figure resets Plotly's zoom."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import streamlit as st

from mxcore.plots.timeline import Track, Window, timeline_chart
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import charts
from mxcore.ui.widgets.components import component

_FEWEST_BARS_AT_FIRST = 300
_NARROWEST_SHARE = 1e-7


@dataclass
class _View:
    subject: object
    window: Window | None = None


def show(
    title: str,
    tracks: Sequence[Track],
    *,
    key: str,
    caption: str,
    subject: object = None,
    unit: str | None = None,
    height: int = 360,
    whole: bool = False,
    controls: Callable[[], None] | None = None,
) -> None:
    """The zoom is kept until `subject` changes. Pass the same Track objects again and nothing is redrawn.

    A long schedule opens on a stretch of it, unless `whole`.
    """
    view = st.session_state.setdefault(f"{key} view", _View(subject))
    if view.subject != subject:
        view.subject, view.window = subject, None
    length = max(track.length for track in tracks) or 1.0
    window = _clamped(view.window or ((0, length) if whole else _opening_window(tracks[0], length)), length)
    strip_key = f"{key}-overview"

    def follow_strip() -> None:
        chosen = st.session_state[strip_key].get("window")
        if chosen and all(map(math.isfinite, chosen[:2])):
            view.window = chosen[0] * length, chosen[1] * length

    def follow_selection() -> None:
        if boxes := st.session_state[key].selection.box:
            scale = window[1] / chart.figure.layout.xaxis.range[1]
            view.window = min(boxes[0]["x"]) * scale, max(boxes[0]["x"]) * scale

    chart = remember(key, (title, *tracks, window), lambda: timeline_chart(title, tracks, window, unit))
    charts.show(
        chart,
        key=key,
        caption=caption,
        height=height,
        controls=controls,
        on_select=follow_selection,
        selection_mode="box",
    )
    image = remember(strip_key, (tracks[0], length), lambda: _overview(tracks[0], length))
    shares = [edge / length for edge in window]
    component("overview")(
        key=strip_key, data={"image": image, "window": shares}, on_window_change=follow_strip
    )


def _opening_window(track: Track, length: float) -> Window:
    """All of a short schedule; of a long one, a stretch from the middle in which single gates can be seen."""
    bars = max(_FEWEST_BARS_AT_FIRST, min(12 * len(track.row_labels), 1200))
    if len(track.start) <= 3 * bars:
        return 0, length
    middle = len(track.start) // 2
    edges = [middle - bars // 2, middle + bars // 2]
    first, last = np.partition(track.start, edges)[edges]
    # Rounded, so that a stroke does not shift the view by a hair.
    width = 2.0 ** round(math.log2(max(last - first, length / 1000)))
    left = first // width * width
    return left, left + width


def _clamped(window: Window, length: float) -> Window:
    width = min(max(window[1] - window[0], length * _NARROWEST_SHARE), length)
    left = min(max(window[0], 0), length - width)
    return float(left), float(left + width)


def _overview(track: Track, length: float) -> str:
    return track.image(track.within((0, length)), (0, length), width=900, most_rows=40)
