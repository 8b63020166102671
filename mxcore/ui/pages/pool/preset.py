"""Shan's nine benchmarks on two five-qubit chips, beside the published figures."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from mxcore.plots.chart import Chart
from mxcore.plots.pool.charts import shan_expansion_chart, shan_utilisation_chart
from mxcore.pool.shan import CHIPS, beside_published, shan_benchmarks
from mxcore.ui.runtime import common_results
from mxcore.ui.widgets import messages, progress
from mxcore.ui.widgets.chart_row import chart_row

_CAPTION = "Benchmarks of Shan et al. (2022) · two channels · routing seed 0"
_ASSUMPTIONS = (
    "Published figures: Shan, Zhu and Zhao, Scientific Reports 12, 7132 (2022), from the paper's text.",
    "The paper only names its circuits. Ours are textbook forms, routed by today's Qiskit at level 1, "
    "so expect its ranges rather than its digits.",
    "Belem's five qubits form a T, and Bogota's a row. Both run rz, sx, x and cx.",
    "Unshared utilisation counts a channel for each qubit that the routed circuit uses.",
    "The paper does not name the scheduler behind its rises or its shared QFT5. Ours are for dynamic.",
)


def show() -> None:
    runs = common_results.ensure("pool-shan", None, lambda job: job.in_worker(shan_benchmarks)).value
    progress.status("pool-shan", "Routing and scheduling nine circuits on two chips")
    if runs is None:
        return
    _charts(runs, shan_utilisation_chart, 320)
    st.table(beside_published(runs), hide_index=True, border="horizontal")
    _charts(runs, shan_expansion_chart, 280)
    messages.notes(_ASSUMPTIONS)


def _charts(runs: pd.DataFrame, make: Callable[[pd.DataFrame, str], Chart], height: int) -> None:
    row = {f"pool-{make.__name__}-{chip.name}": make(runs, chip.name) for chip in CHIPS}
    chart_row(row, key=make.__name__, caption=_CAPTION, height=height)
