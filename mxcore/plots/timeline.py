"""Bars over time, for any kind of schedule: shapes with hover when few are in view, else one image."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mxcore.plots.chart import Chart, label
from mxcore.plots.raster import bars_image
from mxcore.plots.style import CRITICAL
from mxcore.units import time_unit

Window = tuple[float, float]
_MOST_SHAPES = 2_500
_MOST_ROW_LABELS = 18
_FEWEST_BARS_AT_FIRST = 300
_GAP_BETWEEN_TRACKS = 0.09


@dataclass(frozen=True)
class BarStyle:
    name: str
    """Its entry in the legend, which styles of one name share."""
    colour: str
    height: float = 0.8
    """As a share of a row."""


class OnChip(NamedTuple):
    """What ties a track to a painted chip."""

    row_qubits: Sequence[Sequence[int]]
    playback: Callable[[Window], dict | None]


@dataclass(frozen=True, eq=False)
class Track:
    """One schedule. Bar i lies in row `row[i]` from `start[i]` to `end[i]`, drawn as `styles[style[i]]`."""

    title: str
    row_title: str
    row_labels: Sequence[str]
    styles: Sequence[BarStyle]
    row: NDArray[np.integer]
    start: NDArray[np.floating]
    end: NDArray[np.floating]
    style: NDArray[np.integer]
    describe: Callable[[NDArray[np.intp]], Sequence[str]] | None = None
    """Plain hover text for these bars."""
    path: NDArray[np.intp] | None = None
    """Bars to join, in time order, as the critical path."""
    finding: Callable[[], str] | None = None
    """The title of an export in which this track comes first."""
    on_chip: OnChip | None = None

    @property
    def length(self) -> float:
        return float(self.end.max(initial=0))

    def within(self, window: Window) -> NDArray[np.intp]:
        return np.flatnonzero((self.end > window[0]) & (self.start < window[1]) & (self.end > self.start))

    def image(self, bars: NDArray[np.intp], window: Window, width: int, most_rows: int) -> str:
        look = self.style[bars]
        colours, weights = [style.colour for style in self.styles], [style.height for style in self.styles]
        x0, x1 = ((edge[bars] - window[0]) / (window[1] - window[0]) for edge in (self.start, self.end))
        y = (self.row[bars] + 0.5) / max(len(self.row_labels), 1)
        rows = min(max(len(self.row_labels), 1), most_rows)
        # Rows are repeated, or a browser would blur them as it stretches the image.
        return bars_image(x0, x1, y, look, colours, weights, (width, rows), most_rows // rows)


def axis_unit(window: Window, unit: str | None) -> tuple[str, float]:
    return (unit, 1.0) if unit else time_unit(window[1])


def opening_window(track: Track, length: float) -> Window:
    """All of a short schedule; of a long one, a stretch from the middle in which single gates can be seen."""
    bars = max(_FEWEST_BARS_AT_FIRST, min(12 * len(track.row_labels), 700))
    if len(track.start) <= 3 * bars:
        return 0, length
    middle = len(track.start) // 2
    edges = [middle - bars // 2, middle + bars // 2]
    first, last = np.partition(track.start, edges)[edges]
    # Rounded, so that a stroke does not shift the view by a hair.
    width = 2.0 ** round(math.log2(max(last - first, length / 1000)))
    left = first // width * width
    return left, left + width


def timeline_chart(
    title: str, tracks: Sequence[Track], window: Window, unit: str | None = None, *, frame_only: bool = False
) -> Chart:
    """Tracks one above the other. Times are in ns, unless `unit` names something else, such as "slots".

    With `frame_only` it leaves out what `rectangles` and `hover_traces` give.
    """
    unit, scale = axis_unit(window, unit)
    traces: list[dict] = []
    layout: dict = {"images": [], "annotations": [], "hovermode": "closest", "dragmode": "select"}
    in_legend = set()
    shown, as_shapes = _in_view(tracks, window)
    gap = _GAP_BETWEEN_TRACKS if len(tracks) > 1 else 0
    for index, (track, bars) in enumerate(zip(tracks, shown, strict=True)):
        axis = _axis_of(index)
        top = 1 - index / len(tracks) - gap / 2
        layout[f"yaxis{axis[1:]}"] = _row_axis(track, (1 - (index + 1) / len(tracks), top), len(tracks))
        if len(tracks) > 1:
            place = {
                "x": 0,
                "y": top,
                "xref": "paper",
                "yref": "paper",
                "xanchor": "left",
                "yanchor": "bottom",
            }
            layout["annotations"].append({"text": f"<b>{label(track.title)}</b>", "showarrow": False} | place)
        if not as_shapes:
            layout["images"].append(_image(track, bars, window, scale) | {"yref": axis})
        for trace in [
            *_shapes(track, bars, scale, as_shapes and not frame_only),
            *_critical_path(track, window, scale),
        ]:
            name, is_drawn = trace["name"], len(trace["x"]) > 1
            if is_drawn or name not in in_legend:
                traces.append(
                    trace | {"yaxis": axis, "legendgroup": name, "showlegend": name not in in_legend}
                )
            in_legend.add(name)
    if not frame_only:
        traces += hover_traces(tracks, window, scale)
    layout["xaxis"] = {
        "title": {"text": f"Time ({unit})"},
        "range": [window[0] / scale, window[1] / scale],
        "anchor": axis,
        "zeroline": False,
    }
    layout |= {
        "selectdirection": "h",
        "legend": {"itemclick": False, "itemdoubleclick": False, "traceorder": "normal"},
    }

    def table() -> pd.DataFrame:
        parts = [_table(track, bars, unit, scale) for track, bars in zip(tracks, shown, strict=True)]
        return pd.concat(parts, ignore_index=True)

    return Chart(title, {"data": traces, "layout": layout}, table, tracks[0].finding)


def rectangles(tracks: Sequence[Track], window: Window) -> list[list[dict]]:
    """For each track and style, the bars in view as shares of the track's area. An image has none."""
    shown, as_shapes = _in_view(tracks, window)

    def of_style(track: Track, index: int, bars: NDArray[np.intp]) -> dict:
        first, last = _unbroken_runs(track, bars[track.style[bars] == index])
        style, rows = track.styles[index], len(track.row_labels)
        left, right = (
            (edge - window[0]) / (window[1] - window[0]) for edge in (track.start[first], track.end[last])
        )
        top = (track.row[first] + (1 - style.height) / 2) / rows
        corners = np.column_stack([left, right, top]).clip(0, 1).round(5).ravel().tolist()
        return {"colour": style.colour, "height": style.height / rows, "left_right_top": corners}

    return [
        [of_style(track, index, bars) for index in np.unique(track.style[bars]) if as_shapes]
        for track, bars in zip(tracks, shown, strict=True)
    ]


def hover_traces(tracks: Sequence[Track], window: Window, scale: float) -> list[dict]:
    shown, as_shapes = _in_view(tracks, window)
    return [
        _hover_points(track, bars, window, scale) | {"yaxis": _axis_of(index), "showlegend": False}
        for index, (track, bars) in enumerate(zip(tracks, shown, strict=True))
        if as_shapes
    ]


def _in_view(tracks: Sequence[Track], window: Window) -> tuple[list[NDArray[np.intp]], bool]:
    """Each track's bars, and whether they are few enough to be shapes."""
    shown = [track.within(window) for track in tracks]
    return shown, sum(map(len, shown)) <= _MOST_SHAPES


def _axis_of(track: int) -> str:
    return f"y{track + 1}" if track else "y"


def _row_axis(track: Track, domain: tuple[float, float], tracks: int) -> dict:
    rows = len(track.row_labels)
    ticks = range(0, rows, -(-max(rows, 1) * tracks // _MOST_ROW_LABELS))
    return {
        "title": {"text": track.row_title},
        "domain": domain,
        "range": [rows - 0.5, -0.5],
        "tickvals": list(ticks),
        "ticktext": [label(track.row_labels[row]) for row in ticks],
        "ticklabeloverflow": "allow",  # they fit, and Plotly would measure each to find that out
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }


def _shapes(track: Track, bars: NDArray[np.intp], scale: float, drawn: bool) -> list[dict]:
    """One filled outline for all bars of a style, or only its entry in the legend."""
    traces = []
    for index in np.unique(track.style[bars]):
        style = track.styles[index]
        points: dict = {"x": [None], "y": [None]}
        if drawn:
            first, last = _unbroken_runs(track, bars[track.style[bars] == index])
            left, right, row = track.start[first] / scale, track.end[last] / scale, track.row[first]
            low, high, gap = row - style.height / 2, row + style.height / 2, left * np.nan
            points["x"] = np.column_stack([left, right, right, left, gap]).ravel()
            points["y"] = np.column_stack([low, low, high, high, gap]).ravel().astype(np.float32)
        look = {"mode": "none", "fill": "toself", "fillcolor": style.colour, "hoverinfo": "skip"}
        traces.append({"type": "scatter", "name": label(style.name)} | points | look)
    return traces


def _unbroken_runs(track: Track, bars: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first and last of each run of bars that touch. They look like one, and one is quicker to draw."""
    bars = bars[np.lexsort((track.start[bars], track.row[bars]))]
    earlier, later = bars[:-1], bars[1:]
    apart = (track.row[earlier] != track.row[later]) | (track.end[earlier] != track.start[later])
    return np.concatenate((bars[:1], later[apart])), np.concatenate((earlier[apart], bars[-1:]))


def _hover_points(track: Track, bars: NDArray[np.intp], window: Window, scale: float) -> dict:
    middle = (np.maximum(track.start[bars], window[0]) + np.minimum(track.end[bars], window[1])) / 2
    texts = track.describe(bars) if track.describe else [track.styles[i].name for i in track.style[bars]]
    return {
        "type": "scatter",
        "mode": "none",
        "x": middle / scale,
        "y": track.row[bars],
        "hovertext": label("\n".join(texts)).splitlines(),
        "hoverinfo": "text",
        "hoverlabel": {"namelength": 0},
    }


def _image(track: Track, bars: NDArray[np.intp], window: Window, scale: float) -> dict:
    return {
        "source": track.image(bars, window, width=1200, most_rows=320),
        "xref": "x",
        "x": window[0] / scale,
        "y": -0.5,
        "sizex": (window[1] - window[0]) / scale,
        "sizey": len(track.row_labels),
        "sizing": "stretch",
        "layer": "below",
    }


def _critical_path(track: Track, window: Window, scale: float) -> list[dict]:
    if track.path is None:
        return []
    bars = track.path[(track.end[track.path] >= window[0]) & (track.start[track.path] <= window[1])]
    bars = bars[:: len(bars) // _MOST_SHAPES + 1]
    x = np.column_stack([track.start[bars], track.end[bars]]).ravel() / scale
    line = {"color": CRITICAL, "width": 2 if len(bars) < 300 else 1}
    points = {"x": x, "y": np.repeat(track.row[bars], 2), "hoverinfo": "skip"}
    return [{"type": "scatter", "mode": "lines", "name": "Critical path", "line": line} | points]


def _table(track: Track, bars: NDArray[np.intp], unit: str, scale: float) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "schedule": track.title,
            track.row_title.lower(): pd.Categorical(track.row_labels).take(track.row[bars]),
            "what": pd.Categorical([style.name for style in track.styles]).take(track.style[bars]),
            f"start ({unit})": track.start[bars] / scale,
            f"end ({unit})": track.end[bars] / scale,
        }
    )
