"""The main page's timeline, and the choices of what it shows."""

from dataclasses import replace

from pydantic import ValidationError

from mxcore.hardware.strategies import strategy_grouping
from mxcore.plots.schedule import schedule_track
from mxcore.plots.style import SCHEDULER_LABELS
from mxcore.plots.timeline import Track
from mxcore.plots.titles import circuit_title
from mxcore.scheduling.serialize import serialize
from mxcore.ui.runtime import session
from mxcore.ui.runtime.live import LiveResult
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import PageSettings
from mxcore.ui.widgets.timeline import Timeline, Zoom


class TimelineSettings(PageSettings):
    page = "paint"
    by_line: bool = False
    beside: str = ""
    """The second track: "unshared", "paper" or none."""
    critical_path: bool = False


def settings_of(key: str) -> TimelineSettings:
    """As the buttons in the component of that key have left them."""
    settings = session.settings(TimelineSettings)
    with session.change():
        try:
            chosen = session.new_component_state(key, "timeline")
            return session.save(TimelineSettings.model_validate(chosen)) if chosen else settings
        except ValidationError:
            return settings


def timeline(shown: LiveResult, settings: TimelineSettings, zoom: Zoom) -> Timeline:
    tracks = remember("tracks", (shown, settings), lambda: _tracks(shown, settings))
    height = 90 + len(tracks) * min(max(11 * len(tracks[0].row_labels), 150), 420 // len(tracks) + 40)
    return remember("timeline", (*tracks, zoom), lambda: Timeline("Timeline", tracks, zoom, height))


def _tracks(shown: LiveResult, settings: TimelineSettings) -> list[Track]:
    result, by_line = shown.result, settings.by_line
    title, path = f"Shared lines: {SCHEDULER_LABELS[result.scheduler]}", settings.critical_path
    if shown.results[1:]:
        title += f", {circuit_title(shown.circuit.choice.name)}"
    tracks = [schedule_track(result, title, by_line=by_line, waiting=shown.waiting, with_path=path)]
    if settings.beside == "paper" and shown.paper:
        tracks.append(schedule_track(shown.paper, "Shared lines: the paper's method", by_line=by_line))
    elif settings.beside == "unshared":
        unshared = replace(result.unshared_circuit, alternatives=())
        alone = serialize(unshared, strategy_grouping(result.circuit.device, 1), result.given_timing)
        tracks.append(
            schedule_track(alone, "A line for every qubit", by_line=by_line, drawn_as=result.grouping)
        )
    return tracks
