"""Choose a built-in chip, or bring one."""

from dataclasses import replace
from typing import Any

import streamlit as st

from mxcore.errors import InputError
from mxcore.hardware.catalog import DEVICES
from mxcore.hardware.device_file import device_json
from mxcore.hardware.timing import MAIN_TIMES
from mxcore.plots.titles import chip_title
from mxcore.ui.file_kinds import expecting
from mxcore.ui.own_chips import read_uploads
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.starting import fresh_drawing
from mxcore.ui.scenario import Chip, Drawing, digest
from mxcore.ui.widgets import controls, sharing
from mxcore.ui.widgets.messages import guard, plain

_OWN = "own"
_KINDS = {name.partition(":")[0]: title for name, title in DEVICES.items()} | {_OWN: "Your own chip…"}
_LARGEST_SIDE = 35


def pick_chip() -> None:
    chip = session.scenario().chip
    kind, _, size = (_OWN, "", "") if chip.file else chip.name.partition(":")
    chosen = controls.choice("Chip", kind, list(_KINDS), format_func=_KINDS.get, key="chip-kind")
    with guard():
        if chosen == _OWN:
            _own_chip(chip)
        elif chosen == "grid":
            rows, columns = map(int, size.split("x")) if kind == "grid" else (5, 5)
            with st.container(horizontal=True, wrap=False):
                rows = controls.count("Rows", rows, 1, _LARGEST_SIDE, key="chip-rows")
                columns = controls.count("Columns", columns, 1, _LARGEST_SIDE, key="chip-columns")
            _switch_to(Chip(name=f"grid:{rows}x{columns}"))
        elif chosen == "heavyhex":
            distance = int(size) if kind == "heavyhex" else 5
            distance = controls.choice("Code distance", distance, range(3, 23, 2), key="chip-distance")
            _switch_to(Chip(name=f"heavyhex:{distance}"))
        else:
            _switch_to(Chip(name=chosen))


def _own_chip(chip: Chip) -> None:
    if not chip.file and "chip" in session.visit().set_aside:
        chip, data = session.visit().set_aside["chip"]
        _switch_to(chip, data)

    help_text = (
        "One coupler a row, as CSV, .xlsx or JSON, or a file from IBM, Amazon Braket, Rigetti, IQM, Cirq, "
        "OpenQL or networkx. IBM's conf and props files can be given together; of other files, "
        "the last is used."
    )
    in_use = chip.name if chip.file in session.scenario().files else ""
    controls.upload_several(
        "Coupler list or vendor's file", _accept_upload, key="chip-file", in_use=in_use, help=help_text
    )
    with st.popover("Or paste it", width="stretch"):
        controls.paste(
            "Coupler list",
            "chip",
            lambda *file: _accept([file]),
            key="chip",
            placeholder="0,1\n1,2\n2,3",
            height=200,
        )
    if chip.file:
        st.caption("How it was read is under Assumptions.")
    else:
        st.caption(plain(f"Until you bring one, the results are for: {chip_title(chip.name)}."))


def _accept_upload(files: list[tuple[str, bytes]]) -> None:
    """The second of IBM's two files may come after the first."""
    earlier: list[tuple[str, bytes]] = session.kept("last chip file", list)
    try:
        _accept([*earlier, *files][-2:])
    except InputError:
        earlier[:] = files[-1:]
        raise
    earlier[:] = files[-1:]


def _accept(files: list[tuple[str, bytes]]) -> None:
    with expecting(*files[-1], "device", "spreadsheet", "list"):
        name, device = jobs.answer(
            "chip file", tuple(files), lambda job: read_uploads(files, job.stop), "Reading the chip"
        )
    # Dead parts go into the drawing, where they show and can be changed.
    stored = device_json(replace(device, dead_qubits=(), dead_couplers=())).encode()
    dead = Drawing(dead_qubits=device.dead_qubits, dead_couplers=device.dead_couplers)
    notes = tuple(note[:255] for note in device.notes[:20])
    _switch_to(Chip(name=name, file=digest(stored), notes=notes), stored, dead)


def _switch_to(chip: Chip, file: bytes | None = None, dead: Drawing | None = None) -> None:
    """Each chip keeps its own drawing, so trying another one loses nothing."""
    before = session.scenario()
    if chip == before.chip:
        if file is not None:
            session.keep_file(file)
        return
    fresh = before.but(chip=chip, drawing=dead or Drawing(), files={digest(file): file} if file else {})
    if file is not None:
        sharing.check_chip(fresh, "opened chip")
    drawing = session.visit().drawings.get(chip) or fresh_drawing(fresh)
    with session.change():
        if file is not None:
            session.keep_file(file)
        session.redraw(chip=chip, drawing=drawing)
        if before.example_times and not chip.name.startswith("grid:"):
            untyped: dict[str, Any] = dict.fromkeys(MAIN_TIMES)
            session.update(timing=replace(before.timing, **untyped), example_times=False)
            session.visit().toasts.append("The example's times have given way to this chip's own.")
