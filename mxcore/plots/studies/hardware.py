"""Leakage and heat against k, for a study that sweeps the hardware."""

import pandas as pd

from mxcore.plots.chart import Chart
from mxcore.plots.studies.curves import median_curves
from mxcore.plots.style import ALERT


def leakage_curves(summary: pd.DataFrame) -> Chart:
    """On a logarithmic axis, which has no place for the cases that leak nothing, unless all do."""
    rows = _varying(summary, "isolation_db")
    leaking = rows[rows["leakage_per_pulse"] > 0]
    drawn = leaking if len(leaking) else rows
    chart = median_curves("Leakage against k", drawn, "k", "leakage_per_pulse", "isolation_db")
    if len(leaking):
        wide = leaking["leakage_per_pulse"].max() > 1000 * leaking["leakage_per_pulse"].min()
        chart.figure.update_yaxes(type="log", tickformat=".0e", dtick=1 if wide else "D2")
    return chart


def heat_curves(summary: pd.DataFrame) -> Chart:
    rows = _varying(summary, "port_power_w")
    chart = median_curves("The fullest stage against k", rows, "k", "fullest_share", "port_power_w")
    chart.figure.update_yaxes(tickformat=",.0%")
    chart.figure.add_hline(y=1, line={"color": ALERT, "dash": "dot", "width": 1.5})
    return chart


def _varying(summary: pd.DataFrame, axis: str) -> pd.DataFrame:
    """Leakage does not depend on the port power, nor heat on the isolation."""
    return summary.dropna(subset=axis).drop_duplicates(["k", "scheduler", axis])
