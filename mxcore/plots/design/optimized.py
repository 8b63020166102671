"""A searched grouping beside the built-in strategies."""

from collections.abc import Sequence

import plotly.graph_objects as go

from mxcore.design.optimize import Optimized, StrategyScore
from mxcore.phrases import counted, slowdown_text
from mxcore.plots.chart import Chart
from mxcore.plots.findings import added
from mxcore.plots.style import FAINT, OURS

_NAMES = {"optimized": "Optimised", "start": "Before"}


def comparison_chart(found: Optimized) -> Chart:
    scores = found.comparison
    series = [("Routings that the search saw", [score.searched_ratio for score in scores], FAINT)]
    if scores[0].held_out_ratio is not None:
        series.append(("Routings that it did not see", [score.held_out_ratio or 1 for score in scores], OURS))
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": [_name(score) for score in scores],
            "y": [100 * (ratio - 1) for ratio in ratios],
            "text": list(map(slowdown_text, ratios)),
            "textposition": "outside",
            "cliponaxis": False,
            "marker": {"color": colour},
            "hoverinfo": "skip",
        }
        for name, ratios, colour in series
    ]
    layout = {
        "showlegend": True,
        "xaxis": {"fixedrange": True},
        "yaxis": {"title": {"text": "Mean added time (%)"}, "rangemode": "nonnegative", "fixedrange": True},
    }
    title = f"The optimised grouping beside the strategies, by the {found.scheduler} scheduler"
    return Chart(title, go.Figure(traces, layout), found.to_frame(), lambda: _finding(scores))


def _finding(scores: Sequence[StrategyScore]) -> str:
    def ratio(score: StrategyScore) -> float:
        return score.held_out_ratio or score.searched_ratio

    which = "On unseen routings" if scores[0].held_out_ratio else "On the routings searched"
    told = f"{which}, the optimised grouping adds {added(ratio(scores[0]))}"
    built_in = [score for score in scores if score.allowed and score.strategy not in _NAMES]
    if not built_in:
        return told
    rival = min(built_in, key=ratio)
    return f"{told}, and the best strategy ({rival.strategy}) adds {added(ratio(rival))}"


def _name(score: StrategyScore) -> str:
    lines = counted(score.lines, "line") + ("" if score.allowed else ", outside the limits")
    return f"{_NAMES.get(score.strategy, score.strategy.capitalize())}<br>{lines}"
