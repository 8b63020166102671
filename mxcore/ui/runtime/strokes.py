"""Python's half of the painter's protocol, which docs/architecture.md describes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ValidationError

from mxcore.hardware.device import Device
from mxcore.hardware.grouping import UNPAINTED
from mxcore.ui.runtime import session
from mxcore.ui.scenario import Drawing

# A painter sends, and undoes, only its own fields.
QUBIT_FIELDS = ("lines", "pinned", "dead_qubits", "dead_couplers", "line_names")
COUPLER_FIELDS = ("coupler_lines",)
_SHEETS_KEPT = 60

Save = Callable[[dict[str, Any]], object]
"""Stores these fields of a drawing."""


@dataclass
class _Sheet:
    """One painter on one chip."""

    key: str
    fields: tuple[str, ...]
    save: Save
    taken: int = 0
    """The last of the browser's revisions that was saved."""


class _Strokes(BaseModel):
    token: str
    sheet: str
    edition: int
    revision: int
    drawing: Drawing


def save_in_scenario(fields: dict[str, Any]) -> None:
    with session.change() as visit:
        visit.update(drawing=visit.scenario.drawing.but(**fields))


def offer(key: str, device: Device, drawing: Drawing, fields: tuple[str, ...], save: Save) -> dict[str, Any]:
    """What the painter of that key needs to know of `drawing`."""
    name = f"{key}/{device.name}/{hash((device.couplers, device.coordinates))}"
    sheets, visit = _sheets(), session.visit()
    sheet = sheets[name] = sheets.pop(name, _Sheet(key, fields, save))
    for stale in list(sheets)[:-_SHEETS_KEPT]:
        del sheets[stale]
    padded = drawing.but(
        lines=_padded(drawing.lines, device.width),
        coupler_lines=_padded(drawing.coupler_lines, len(device.couplers)),
    )
    return {
        "token": visit.token,
        "sheet": name,
        "edition": visit.edition,
        "taken": sheet.taken,
        "fields": fields,
        "drawing": padded.model_dump(mode="json"),
    }


def take() -> None:
    """Save what the painters have sent. Doing so again changes nothing."""
    for key in dict.fromkeys(sheet.key for sheet in _sheets().values()):
        if sent := session.component_state(key, "strokes"):
            try:
                _take(_Strokes.model_validate(sent))
            except ValidationError:
                session.notify("The painter sent a drawing that cannot be read. Reload the page.")


def _take(strokes: _Strokes) -> None:
    sheet, visit = _sheets().get(strokes.sheet), session.visit()
    # Strokes on an earlier edition come again, once the browser has made them on the present one.
    if (strokes.token, strokes.edition) != (visit.token, visit.edition):
        return
    if sheet and strokes.revision > sheet.taken:
        drawing = strokes.drawing
        if all(line == UNPAINTED for line in drawing.coupler_lines):
            drawing = drawing.but(coupler_lines=())
        with session.change():
            sheet.save({field: getattr(drawing, field) for field in sheet.fields})
            sheet.taken = strokes.revision


def _sheets() -> dict[str, _Sheet]:
    return session.kept("sheets", dict)


def _padded(lines: tuple[int, ...], size: int) -> tuple[int, ...]:
    return (lines + (UNPAINTED,) * size)[:size]
