"""Overheads and success against a circuit's size, for random circuits and for algorithms."""

from collections.abc import Callable, Hashable
from functools import partial

import streamlit as st

from mxcore.crossbar.comparing import FamilyMetrics, algorithm_points, random_points
from mxcore.plots.chart import Chart
from mxcore.plots.crossbar.costs import MEASURES, trend_chart
from mxcore.ui.pages.crossbar.settings import TREND_RANGES, CrossbarSettings
from mxcore.ui.runtime import common_results, memo, session
from mxcore.ui.widgets import controls, progress
from mxcore.ui.widgets.chart_row import chart_row

_TITLES = {"qubits": "Qubits", "gates": "Gates", "share": "Two-qubit share"}
_FIXED = {
    "qubits": ("Qubits in a random circuit", 1, "{} qubits"),
    "gates": ("Gates in a random circuit", 50, "{:,} gates"),
    "share": ("Its two-qubit share (%)", 5, "{} % two-qubit gates"),
}


def show() -> None:
    st.subheader("How do the costs grow?", anchor=False)
    settings = _edit(session.settings(CrossbarSettings))
    sizes = {axis: getattr(settings, f"random_{axis}") for axis in _FIXED}
    fixed = ", ".join(
        _FIXED[axis][2].format(size) for axis, size in sizes.items() if axis != settings.against
    )
    random = partial(random_points, settings.against, **sizes)
    _row("random", (settings.against, fixed), random, settings, f"One random native circuit a point, {fixed}")
    _row("algorithms", None, algorithm_points, settings, "MQT Bench, 4 to 24 qubits")


def _edit(settings: CrossbarSettings) -> CrossbarSettings:
    with st.container(horizontal=True, vertical_alignment="bottom", key="controls-crossbar-trends"):
        against = controls.bound(
            st.segmented_control,
            "Against",
            settings.against,
            list(_TITLES),
            format_func=_TITLES.get,
            required=True,
            key="crossbar-against",
        )
        sizes = {}
        for axis, (title, step, _) in _FIXED.items():
            if axis != against:
                field, (least, most) = f"random_{axis}", TREND_RANGES[axis]
                sizes[field] = controls.count(
                    title,
                    getattr(settings, field),
                    least,
                    most,
                    step=step,
                    width=200,
                    key=f"crossbar-{field}",
                )
    return session.save(settings.but(against=against, **sizes))


def _row(
    name: str,
    key: Hashable,
    compute: Callable[[], tuple[FamilyMetrics, ...]],
    settings: CrossbarSettings,
    caption: str,
) -> None:
    slot = f"crossbar-{name}"
    points = common_results.ensure(slot, key, lambda job: job.in_worker(compute, background=True)).value
    progress.status(slot, f"Compiling the {'random circuits' if name == 'random' else name}")
    if not points:
        return

    def draw() -> list[Chart]:
        rated = [FamilyMetrics(family, settings.rated(metrics)) for family, metrics in points]
        return [trend_chart(rated, settings.against, measure) for measure in MEASURES]

    drawn = memo.remember(slot, (key, settings.against, settings.fidelity_text, settings.circuit.seed), draw)
    chart_row(
        {f"{slot}-{index}": chart for index, chart in enumerate(drawn)},
        key=slot,
        caption=f"{caption} · {settings.fidelity_text}",
        height=290 if name == "random" else 340,
        gap="medium",
    )
