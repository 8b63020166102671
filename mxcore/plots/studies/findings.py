"""What each picture of a study shows, as a sentence. All are of medians, and none of published rows."""

from collections.abc import Callable

import pandas as pd

from mxcore.phrases import counted, format_infidelity, format_share, listed
from mxcore.plots.findings import added, by_method, method_phrase
from mxcore.plots.studies.axes import AXES
from mxcore.studies.published import PUBLISHED
from mxcore.units import format_ns
from mxcore.wiring.summary import format_rise

_GOOD_FIT = 0.8
_UNITS = {"gates": " gates", "chip_qubits": " qubits"}
_TOLD: dict[str, tuple[str, Callable[[float], str]]] = {
    "ratio": ("sharing adds", added),
    "overhead_ns": ("sharing adds", format_ns),
    "leakage_per_pulse": ("a pulse leaks an error of", format_infidelity),
    "worst_leakage": ("the worst pulse leaks an error of", format_infidelity),
    "error_rise": ("the error rises by", format_rise),
    "fullest_share": ("the fullest stage carries", lambda share: format_share(share, 0)),
}


def curve_ends(rows: pd.DataFrame, x: str, y: str, colour: str) -> str:
    """Where the lowest and the highest curve end."""
    if colour == "scheduler":
        return typical(rows)
    rows = _of_one_scheduler(rows).dropna(subset=y)
    if rows.empty:
        return ""
    ends = rows[rows[x] == rows[x].max()].sort_values(y)
    verb, show = _TOLD[y]
    low, high = (f"{show(ends[y].iloc[end])} ({_name(colour, ends[colour].iloc[end])})" for end in (0, -1))
    alike = show(ends[y].iloc[0]) == show(ends[y].iloc[-1])
    amount = show(ends[y].iloc[0]) if alike else f"from {low} to {high}"
    return f"At {_name(x, ends[x].iloc[0])}, {verb} {amount}, by {method_phrase(ends['scheduler'].iloc[0])}"


def typical(rows: pd.DataFrame) -> str:
    """The median circuit at the largest k, by our first scheduler and the paper's method."""
    rows = _measured(rows)
    if rows.empty:
        return ""
    last = rows[rows["k"] == rows["k"].max()]
    ratios = last.groupby("scheduler", sort=False)["ratio"].median()
    told = dict.fromkeys((_lead(last), "paper" if "paper" in ratios else _lead(last)))
    circuits = last["circuit"].nunique()
    median = f", in the median over {counted(circuits, 'circuit')}" if circuits > 1 else ""
    amounts = by_method({name: ratios[name] for name in told})
    return f"At k = {last['k'].iloc[0]}{median}, sharing adds {amounts}"


def better_law(fits: pd.DataFrame) -> str:
    """From the fits, by scheduler."""
    fits = fits.drop(PUBLISHED, errors="ignore").dropna(subset="log_r_squared")
    laws = [
        f"{_law(fit.log_r_squared, fit.linear_r_squared)} by {method_phrase(fit.Index)}"
        for fit in fits.itertuples()
    ]
    return f"The added time grows like {listed(laws)}" if laws else "There is no growth in k to fit"


def _law(log_r_squared: float, linear_r_squared: float) -> str:
    if max(log_r_squared, linear_r_squared) < _GOOD_FIT:
        return "neither k nor ln k"
    return "ln k" if log_r_squared > linear_r_squared else "k"


def stages(rows: pd.DataFrame) -> str:
    row = _of_one_scheduler(rows).sort_values(["gates", "k"]).iloc[-1]
    routing = format_ns(max(row["routed_ns"] - row["translated_ns"], 0))
    sharing = f"{format_ns(row['serialized_ns'] - row['routed_ns'])}, by {method_phrase(row['scheduler'])}"
    size = _name("gates", row["gates"])
    return f"At {size}, routing adds {routing} and sharing at k = {row['k']} adds {sharing}"


def densities(rows: pd.DataFrame) -> str:
    busy = format_share((rows["rho1"] + rows["rho2"]).median(), 0)
    return f"After routing, the median circuit has a gate on {busy} of its qubits at a time"


def _measured(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["scheduler"] != PUBLISHED]


def _lead(rows: pd.DataFrame) -> str:
    return min(rows["scheduler"].unique(), key=lambda name: (name.startswith("paper"), name != "paper"))


def _of_one_scheduler(rows: pd.DataFrame) -> pd.DataFrame:
    rows = _measured(rows)
    return rows[rows["scheduler"] == _lead(rows)] if len(rows) else rows


def _name(column: str, value: float | str) -> str:
    if column == "tsw_ns":
        return f"a switch time of {format_ns(float(value))}"
    name = AXES[column].name(value) + _UNITS.get(column, "")
    return name[0].lower() + name[1:]
