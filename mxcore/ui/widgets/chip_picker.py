"""Choose a built-in chip, or bring one."""

from dataclasses import replace

import streamlit as st

from mxcore.hardware.catalog import DEVICES
from mxcore.hardware.device_file import device_json, read_device
from mxcore.plots.titles import chip_title
from mxcore.ui.runtime import session
from mxcore.ui.scenario import Chip, Drawing
from mxcore.ui.widgets import controls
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
    def accept(name: str, data: bytes) -> None:
        device = read_device(name, data)
        # Dead parts go into the drawing, where they show and can be changed.
        file = session.keep_file(device_json(replace(device, dead_qubits=(), dead_couplers=())).encode())
        dead = Drawing(dead_qubits=device.dead_qubits, dead_couplers=device.dead_couplers)
        _switch_to(Chip(name=name, file=file, notes=tuple(note[:255] for note in device.notes[:20])), dead)

    if not chip.file and "chip" in session.visit().set_aside:
        chip, data = session.visit().set_aside["chip"]
        session.keep_file(data)
        _switch_to(chip)

    help_text = "One coupler a row, as CSV, .xlsx or JSON. Coordinates, times and coherence are optional."
    controls.upload("Coupler list", accept, key="chip-file", help=help_text)
    with st.popover("Or paste it", width="stretch"):
        text = st.text_area("Coupler list", placeholder="0,1\n1,2\n2,3", key="chip-text", height=200)
        if st.button("Use this chip", type="primary"):
            with guard():
                accept("Pasted chip", text.encode())
    if chip.file:
        st.caption(plain(f"Using {chip.name}. How it was read is under Assumptions."))
    else:
        st.caption(plain(f"Until you bring one, the results are for: {chip_title(chip.name)}."))


def _switch_to(chip: Chip, dead: Drawing | None = None) -> None:
    """Each chip keeps its own drawing, so trying another one loses nothing."""
    before = session.scenario()
    if chip != before.chip:
        fresh = before.but(chip=chip, drawing=dead or Drawing())
        session.redraw(chip=chip, drawing=session.visit().drawings.get(chip) or fresh.restarted().drawing)
