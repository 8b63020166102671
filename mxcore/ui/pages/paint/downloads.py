"""Taking a design away as files."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from mxcore.hardware.grouping_file import grouping_bytes
from mxcore.scheduling.result import Result
from mxcore.tables import csv_bytes
from mxcore.ui.runtime import session
from mxcore.ui.runtime.live import Outcome


def buttons(outcome: Outcome) -> None:
    result = outcome.result
    grouping = session.scenario().drawing.named(result.grouping)
    files: dict[str, tuple[str, Callable[[], bytes | str]]] = {
        "schedule.csv": ("Schedule (CSV)", lambda: csv_bytes(_schedule(result))),
        "schedule.qasm": ("Schedule (OpenQASM 3)", result.to_qasm3),
        "switches.csv": ("Switch programme (CSV)", lambda: csv_bytes(result.switch_programme())),
        "grouping.csv": ("Grouping (CSV)", lambda: grouping_bytes(grouping, "csv")),
        "grouping.xlsx": ("Grouping (Excel)", lambda: grouping_bytes(grouping, "xlsx")),
        "grouping.json": ("Grouping (JSON)", lambda: grouping_bytes(grouping, "json")),
    }
    with st.container(horizontal=True, key="controls-downloads", gap="xsmall"):
        for name, (label, content) in files.items():
            st.download_button(label, content, name, icon=":material/download:", on_click="ignore")


def _schedule(result: Result) -> pd.DataFrame:
    """`line` counts lines in order; where the chip numbers them otherwise, a further column says how."""
    frame, grouping = result.to_frame(), result.grouping
    if all(name in ("", str(line)) for line, name in enumerate(grouping.names)):
        return frame
    return frame.assign(line_on_chip=frame["line"].map(dict(enumerate(grouping.names))))
