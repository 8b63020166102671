"""Taking a design away as files."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from mxcore.hardware.grouping import Grouping
from mxcore.hardware.grouping_file import grouping_bytes
from mxcore.scheduling.result import Result
from mxcore.tables import csv_bytes
from mxcore.ui.pages.paint.panel import PaintPanel
from mxcore.ui.widgets import downloads

_FILES: dict[str, tuple[str, Callable[[Result, Grouping], bytes | str]]] = {
    "schedule.csv": ("Schedule (CSV)", lambda result, _: csv_bytes(_schedule(result))),
    "schedule.qasm": ("Schedule (OpenQASM 3)", lambda result, _: result.to_qasm3()),
    "switches.csv": ("Switch programme (CSV)", lambda result, _: csv_bytes(result.switch_programme())),
    "grouping.csv": ("Grouping (CSV)", lambda _, grouping: grouping_bytes(grouping, "csv")),
    "grouping.xlsx": ("Grouping (Excel)", lambda _, grouping: grouping_bytes(grouping, "xlsx")),
    "grouping.json": ("Grouping (JSON)", lambda _, grouping: grouping_bytes(grouping, "json")),
}


def buttons(panel: PaintPanel) -> None:
    """Each file is of the drawing at the click, which may be newer than this run's."""

    def make(name: str) -> bytes | str:
        scenario, shown = panel.latest()
        return _FILES[name][1](shown.result, scenario.drawing.named(shown.result.grouping))

    files = (downloads.Download(label, name, partial(make, name)) for name, (label, _) in _FILES.items())
    with st.container(key="controls-downloads"):
        downloads.buttons(files, key="paint")


def _schedule(result: Result) -> pd.DataFrame:
    """`line` counts lines in order; where the chip numbers them otherwise, a further column says how."""
    frame, grouping = result.to_frame(), result.grouping
    if all(name in ("", str(line)) for line, name in enumerate(grouping.names)):
        return frame
    return frame.assign(line_on_chip=frame["line"].map(dict(enumerate(grouping.names))))
