"""The error of a run, as bars that are split by cause."""

from collections.abc import Mapping

import pandas as pd

from mxcore.plots.chart import Chart
from mxcore.plots.style import ALERT, FAINT, MODEL, SWITCHING
from mxcore.plots.wiring import findings
from mxcore.wiring.run_error import ERROR_CAUSES, ErrorRise, RunError
from mxcore.wiring.summary import format_run_error

_LOOKS = (SWITCHING, "white"), (FAINT, "#0B1118"), (MODEL, "white"), (ALERT, "white")
_LEAST_LABELLED_SHARE = 0.12


def error_chart(errors: ErrorRise) -> Chart:
    # Where the unshared chip would do best to copy this very run, it has no bar of its own.
    unshared = {"Unshared": errors.unshared} if errors.unshared.total <= errors.shared.total else {}
    return error_bars({"This wiring": errors.shared} | unshared, findings.error_rise(errors))


def error_bars(bars: Mapping[str, RunError], finding: str) -> Chart:
    """The keys are labels, which are ready to be drawn."""
    most = max(error.total for error in bars.values()) or 1
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": cause,
            "y": list(bars),
            "x": list(terms),
            "marker": {"color": colour, "line": {"width": 0}},
            "text": list(map(format_run_error, terms)),
            "textposition": ["inside" if term >= _LEAST_LABELLED_SHARE * most else "none" for term in terms],
            "insidetextanchor": "middle",
            "insidetextfont": {"color": ink},
            "textangle": 0,
            "hovertemplate": f"{cause}: %{{text}}<extra></extra>",
        }
        for cause, (colour, ink), *terms in zip(ERROR_CAUSES.values(), _LOOKS, *bars.values(), strict=True)
    ]
    axis = {"title": {"text": "Error, −ln of the chance of no fault"}, "range": [0, 1.05 * most]}
    layout = {
        "barmode": "stack",
        "bargap": 0.25,
        "legend": {"traceorder": "normal"},
        "xaxis": axis | {"fixedrange": True},
        "yaxis": {"autorange": "reversed", "fixedrange": True},
    }
    return Chart(
        "Where the error comes from",
        {"data": traces, "layout": layout},
        lambda: pd.DataFrame([{"run": name.replace("<br>", " ")} | e._asdict() for name, e in bars.items()]),
        lambda: finding,
    )
