"""A timeline with its overview strip. The window lives in Python, which sends only the bars inside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from mxcore.plots.chart import Chart, plotly_json
from mxcore.plots.timeline import (
    Track,
    Window,
    axis_unit,
    hover_traces,
    opening_window,
    rectangles,
    timeline_chart,
)
from mxcore.ui.runtime import session
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import charts
from mxcore.ui.widgets.components import component

_NARROWEST_SHARE = 1e-7
CALLBACKS = {"on_window_change": lambda: None, "on_playing_change": lambda: None}


class Zoom(NamedTuple):
    """What the user has asked of a timeline."""

    window: Window | None
    playing: bool


@dataclass(eq=False)
class Timeline:
    """A long schedule opens on a stretch of it, unless `whole`."""

    title: str
    tracks: Sequence[Track]
    zoom: Zoom
    height: int
    unit: str | None = None
    whole: bool = False

    @cached_property
    def length(self) -> float:
        return max(track.length for track in self.tracks) or 1.0

    @cached_property
    def window(self) -> Window:
        opening = (0, self.length) if self.whole else opening_window(self.tracks[0], self.length)
        left, right = self.zoom.window or opening
        width = min(max(right - left, self.length * _NARROWEST_SHARE), self.length)
        left = min(max(left, 0), self.length - width)
        return float(left), float(left + width)

    @property
    def scale(self) -> float:
        """What one unit of the axis stands for."""
        return axis_unit(self.window, self.unit)[1]

    @cached_property
    def chart(self) -> Chart:
        return timeline_chart(self.title, self.tracks, self.window, self.unit)

    @cached_property
    def view(self) -> dict[str, Any]:
        """For assets/timeline/: all that must follow a stroke at once."""
        frame = timeline_chart(self.title, self.tracks, self.window, self.unit, frame_only=True)
        data = {
            "chart": charts.chart_data(frame, self.height, choose="range"),
            "bars": rectangles(self.tracks, self.window),
            "window": self.window,
            "length": self.length,
            "scale": self.scale,
        }
        if on_chip := self.tracks[0].on_chip:
            playback = {"playback": on_chip.playback(self.window) or False} if self.zoom.playing else {}
            data["link"] = {"rows": on_chip.row_qubits, "ns": self.window} | playback
        return data

    @cached_property
    def details(self) -> dict[str, str]:
        """The rest: the texts under the pointer, and the picture in the strip."""
        track, whole = self.tracks[0], (0, self.length)
        image = remember(
            "overview",
            (track, whole),
            lambda: track.image(track.within(whole), whole, width=700, most_rows=40),
        )
        return {"image": image, "hover": plotly_json(hover_traces(self.tracks, self.window, self.scale))}


def zoom_of(key: str, subject: object) -> Zoom:
    """Of the component with that key. The window is kept until `subject` changes."""
    window: list[Window | None] = remember(f"{key} window", subject, lambda: [None])
    if ends := charts.newly_chosen(key, "window"):
        window[0] = min(ends), max(ends)
    return Zoom(window[0], bool(session.component_state(key, "playing")))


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
    """Pass the same Track objects again and nothing is redrawn."""
    zoom = zoom_of(key, subject)
    shown = remember(key, (title, *tracks, zoom), lambda: Timeline(title, tracks, zoom, height, unit, whole))
    with charts.titled(title, lambda: shown.chart, key=key, caption=caption, controls=controls):
        component("TimelineView")(key=key, data=shown.view | shown.details, **CALLBACKS)
