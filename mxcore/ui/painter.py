"""The painter's Python side. Call `sync` first, compute from the drawing, then call `show`."""

import secrets
import threading
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import streamlit as st
from pydantic import ValidationError

from mxcore.errors import InputError
from mxcore.hardware.device import Device
from mxcore.hardware.grouping import UNPAINTED
from mxcore.plots.style import SERIES
from mxcore.ui import session
from mxcore.ui.components import component
from mxcore.ui.scenario import Drawing

BASIC_TOOLS = ("brush", "box", "erase", "pick")
# An edit made in Python must outrank any strokes that are still on their way here.
_LEAP = 1_000_000


@dataclass
class _Shown:
    chip: str
    drawing: Drawing
    revision: int = 0
    epoch: int = 0
    painted_over: deque[Drawing] = field(default_factory=lambda: deque(maxlen=20))
    lock: threading.Lock = field(default_factory=threading.Lock)
    token: str = field(default_factory=lambda: secrets.token_hex(4))
    """Revisions count afresh when a tab outlives its session, as after a restart; this tells them apart."""


def _chip_id(device: Device) -> str:
    return f"{device.name}/{hash((device.couplers, device.coordinates))}"


def sync(key: str, device: Device, drawing: Drawing, save: Callable[[Drawing], object]) -> Drawing:
    """The drawing to work with: the browser's, after `save`, if the user painted; else `drawing`."""
    chip = _chip_id(device)
    shown = st.session_state.setdefault(f"{key} shown", _Shown(chip, drawing))
    edit = (st.session_state.get(key) or {}).get("edit") or {}
    epoch = session.visit().epoch
    # A run that a new stroke has cut short goes on for a moment, beside the run for that stroke.
    with shown.lock:
        if (chip, epoch) != (shown.chip, shown.epoch):
            shown.painted_over.clear()
        if (edit.get("token"), edit.get("chip")) == (shown.token, chip) and edit["revision"] > shown.revision:
            shown.painted_over.extend((drawing, shown.drawing))
            drawing = _read(edit["drawing"])
            # Saved first: a run that is cut short here finds the same edit again.
            save(drawing)
            shown.revision = edit["revision"]
        elif (chip, drawing) != (shown.chip, shown.drawing):
            if any(drawing is old for old in shown.painted_over):  # read before the other run saved
                drawing = shown.drawing
                save(drawing)
            else:
                shown.revision += _LEAP
        shown.chip, shown.epoch, shown.drawing = chip, epoch, drawing
    return drawing


def _read(sent: object) -> Drawing:
    try:
        drawing = Drawing.model_validate(sent)
    except ValidationError:
        raise InputError("The painter sent a drawing that cannot be read. Reload the page.") from None
    return (
        drawing if any(line != UNPAINTED for line in drawing.coupler_lines) else drawing.but(coupler_lines=())
    )


def show(
    key: str,
    device: Device,
    *,
    couplers: bool = False,
    tools: Sequence[str] = BASIC_TOOLS,
    squares: Sequence[int] = (),
    heat: Sequence[float] = (),
    legend: str = "",
    line_notes: Mapping[int, str] | None = None,
    height: int | None = None,
) -> None:
    """Nothing may come and go above this in its container, or the painter is rebuilt in mid-stroke.

    `couplers` paints couplers rather than qubits. `squares` are qubits drawn square.
    `heat` rings each qubit, and `legend` says why.
    """
    shown: _Shown = st.session_state[f"{key} shown"]
    drawing = shown.drawing.but(
        lines=_padded(shown.drawing.lines, device.num_qubits),
        coupler_lines=_padded(shown.drawing.coupler_lines, len(device.couplers)),
    )
    component("painter")(
        key=key,
        data={
            "id": key,
            "chip": {
                "id": shown.chip,
                "coordinates": device.coordinates,
                "couplers": device.couplers,
                "squares": [int(qubit) for qubit in squares],
            },
            "drawing": drawing.model_dump(mode="json"),
            "revision": shown.revision,
            "token": shown.token,
            "couplers": couplers,
            "tools": list(tools),
            "colours": SERIES,
            "heat": [round(share, 4) for share in heat],
            "legend": legend,
            "line_notes": dict(line_notes or {}),
            "height": height or _height_for(device),
        },
        on_edit_change=lambda: None,
    )


def _padded(lines: tuple[int, ...], size: int) -> tuple[int, ...]:
    return (lines + (UNPAINTED,) * size)[:size]


def _height_for(device: Device) -> int:
    """In pixels: enough to hit a qubit, but no more than leaves the results in view."""
    rows = [y for _, y in device.coordinates]
    return int(min(max(30 * (max(rows) - min(rows) + 1), 310), 500))
