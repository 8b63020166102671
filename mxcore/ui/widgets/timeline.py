"""A timeline with its overview strip. The window lives in Python, which sends only the bars inside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mxcore.plots.chart import Chart
from mxcore.plots.timeline import Track, Window, axis_unit, opening_window, timeline_chart
from mxcore.ui.runtime import session
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import charts
from mxcore.ui.widgets.components import component

_NARROWEST_SHARE = 1e-7


@dataclass
class _View:
    subject: object
    window: Window | None = None
    scale: float = 1.0
    """What one unit of the axis on show stands for."""


class Zoomed(NamedTuple):
    chart: Chart
    window: Window
    length: float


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
    chart, window, length = zoomed(title, tracks, key=key, subject=subject, unit=unit, whole=whole)
    strip_key = f"{key}-overview"
    charts.show(chart, key=key, caption=caption, height=height, controls=controls, choose="range")
    image = remember(strip_key, (tracks[0], length), lambda: _overview(tracks[0], length))
    shares = [edge / length for edge in window]
    data: dict = {"image": image, "window": shares}
    if on_chip := tracks[0].on_chip:
        data["link"] = {"chart": key, "rows": on_chip.row_qubits, "ns": window}
        if session.component_state(strip_key, "playing"):
            played = remember(f"{key}-playback", (tracks[0], window), lambda: on_chip.playback(window))
            data["link"]["playback"] = played or False
    component("overview")(
        key=strip_key, data=data, on_window_change=lambda: None, on_playing_change=lambda: None
    )


def zoomed(
    title: str,
    tracks: Sequence[Track],
    *,
    key: str,
    subject: object = None,
    unit: str | None = None,
    whole: bool = False,
) -> Zoomed:
    """What `show` draws for these arguments."""
    view = session.kept(f"{key} view", lambda: _View(subject))
    length = max(track.length for track in tracks) or 1.0
    if view.subject != subject:
        view.subject, view.window = subject, None
    if shares := charts.newly_chosen(f"{key}-overview", "window"):
        view.window = min(shares) * length, max(shares) * length
    if ends := charts.newly_chosen(key):
        view.window = min(ends) * view.scale, max(ends) * view.scale
    window = _clamped(view.window or ((0, length) if whole else opening_window(tracks[0], length)), length)
    view.scale = axis_unit(window, unit)[1]
    chart = remember(key, (title, *tracks, window), lambda: timeline_chart(title, tracks, window, unit))
    return Zoomed(chart, window, length)


def _clamped(window: Window, length: float) -> Window:
    width = min(max(window[1] - window[0], length * _NARROWEST_SHARE), length)
    left = min(max(window[0], 0), length - width)
    return float(left), float(left + width)


def _overview(track: Track, length: float) -> str:
    return track.image(track.within((0, length)), (0, length), width=700, most_rows=40)
