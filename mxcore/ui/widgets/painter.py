"""The painter: a chip on which to draw lines."""

from collections.abc import Mapping, Sequence

from mxcore.hardware.device import Device
from mxcore.plots.style import SERIES
from mxcore.ui.runtime import strokes
from mxcore.ui.scenario import Drawing
from mxcore.ui.widgets.components import component

BASIC_TOOLS = ("brush", "box", "erase", "pick")


def show(
    key: str,
    device: Device,
    drawing: Drawing,
    *,
    save: strokes.Save = strokes.save_in_scenario,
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
    fields = strokes.COUPLER_FIELDS if couplers else strokes.QUBIT_FIELDS
    component("painter")(
        key=key,
        data={
            **strokes.offer(key, device, drawing, fields, save),
            "chip": {
                "coordinates": device.coordinates,
                "skipped": device.skipped_qubits,
                "couplers": device.couplers,
                "squares": [int(qubit) for qubit in squares],
            },
            "couplers": couplers,
            "tools": list(tools),
            "colours": SERIES,
            "heat": [round(share, 4) for share in heat],
            "legend": legend,
            "line_notes": dict(line_notes or {}),
            "height": height or _height_for(device),
        },
        on_strokes_change=lambda: None,
    )


def _height_for(device: Device) -> int:
    """In pixels: enough to hit a qubit, but no more than leaves the results in view."""
    rows = [y for _, y in device.coordinates]
    return int(min(max(30 * (max(rows) - min(rows) + 1), 310), 500))
