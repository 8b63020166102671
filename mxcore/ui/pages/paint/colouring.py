"""Which figure of the chip's calibration colours the painter, in place of the lines."""

from functools import lru_cache
from typing import Any

import streamlit as st

from mxcore.hardware.device import Device
from mxcore.plots.calibration import COLOURINGS, SCALE, chip_colours, stated_figures
from mxcore.ui.runtime import session
from mxcore.ui.scenario import Name, PageSettings
from mxcore.ui.widgets import controls

_BY_LINE = "line"
_HELP = "A chip file or a Qiskit backend with a calibration can be coloured by its errors, T1 and T2."


class ColouringSettings(PageSettings):
    page = "colouring"
    figure: Name = _BY_LINE


@lru_cache(maxsize=16)
def _offered(device: Device) -> dict[str, str]:
    stated = {name: each.title for name, each in COLOURINGS.items() if stated_figures(device, name)}
    return {_BY_LINE: "Line"} | stated


def chosen(device: Device) -> str | None:
    """The choice outlasts a chip that lacks its figure."""
    figure = session.settings(ColouringSettings).figure
    return figure if figure != _BY_LINE and figure in _offered(device) else None


def sidebar() -> None:
    device = session.scenario().device()
    offered, before = _offered(device), chosen(device) or _BY_LINE
    options = {"format_func": offered.get, "help": _HELP, "disabled": len(offered) == 1}
    with st.sidebar:
        figure = controls.choice("Colour by", before, list(offered), key="colouring", **options)
    if figure != before:
        session.save(ColouringSettings(figure=figure))


@lru_cache(maxsize=16)
def for_painter(device: Device, figure: str | None) -> dict[str, Any] | None:
    colours = chip_colours(device, figure) if figure else None
    return colours._asdict() | {"scale": SCALE} if colours else None
