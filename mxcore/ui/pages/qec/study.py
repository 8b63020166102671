"""The charts over distances and k, which follow the grouping rule rather than the painting."""

from functools import partial

import streamlit as st

from mxcore.plots.qec.charts import cycle_chart, distance_chart, error_chart, suppression_chart
from mxcore.qec.survey import Survey
from mxcore.qec.willow_records import RECORDS_SOURCE
from mxcore.ui.pages.qec import work
from mxcore.ui.pages.qec.settings import MOST_COUNT, STRATEGY_LABELS, QecSettings
from mxcore.ui.pages.qec.words import caption, sampling_status
from mxcore.ui.runtime import session
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import charts, controls
from mxcore.ui.widgets.messages import guard

_HEIGHT = 320


def show(settings: QecSettings) -> None:
    rule = f"Lines by rule ({STRATEGY_LABELS[settings.strategy].lower()}), not as painted"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("Which distance is best for your lines?", anchor=False, width="content")
        with st.container(key="controls-qec-lines", width=170):
            lines = controls.count("Lines available", settings.lines, 1, MOST_COUNT, key="qec-lines")
    settings = session.save(settings.but(lines=lines))
    job = work.survey(settings)
    sampling_status(work.SURVEY, job, "Sampling distances 3 to 9")
    if not (survey := job.value):
        return
    with st.container(key="wide-qec-charts"):
        best, *cells = [*st.columns(2, gap="large"), *st.columns(2, gap="large")]
    stars = f"Stars: {RECORDS_SOURCE}."
    text = f"{rule} · {caption(settings)}"
    with best, guard():
        if job.done:
            _best_distance(settings, survey, text)
        else:
            st.caption("The best distance follows when the small codes have been sampled.")
    panels = [
        (error_chart, f"Mean of X and Z, with 95 % intervals. {stars}"),
        (cycle_chart, f"{rule}."),
    ]
    if factor := survey.suppression.get(1):
        panels.append(
            (suppression_chart, f"Unshared, Λ = {factor.value:.2f} ({factor.low:.2f} to {factor.high:.2f}).")
        )
    for cell, (plot, note) in zip(cells, panels, strict=False):
        key = f"qec-{plot.__name__}"
        with cell, guard():
            chart = remember(key, survey, partial(plot, survey))
            charts.show(
                chart,
                key=key,
                caption=f"{text} · {stars}" if plot is error_chart else text,
                note=note,
                height=_HEIGHT,
            )


def _best_distance(settings: QecSettings, survey: Survey, text: str) -> None:
    job = work.choice(settings, survey)
    if choice := job.value:
        best = choice.best
        note = " ".join(
            [f"It needs k = {best.cycle.grouping.k}, and its error per round is {best.error}.", *choice.notes]
        )
        chart = remember("qec-best", choice, lambda: distance_chart(choice))
        charts.show(chart, key="qec-best", caption=text, note=note, height=_HEIGHT)
    sampling_status(work.CHOICE, job, "Comparing distances")
