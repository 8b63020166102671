"""One example of the gallery: its chip, its point, and its numbers as computed now."""

from functools import partial

import streamlit as st

from mxcore.plots.chip import chip_chart
from mxcore.plots.titles import chip_title, circuit_title
from mxcore.scheduling.summary import Headline, format_ratio
from mxcore.ui import examples
from mxcore.ui.runtime import common_results, compiled, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import charts, progress
from mxcore.ui.widgets.messages import guard
from mxcore.ui.widgets.tiles import tiles
from mxcore.ui.workload import price_scenario

_PICTURE_HEIGHT = 165


def _ratio(scenario: Scenario, job: Job[float]) -> float:
    circuits = compiled.for_wiring(scenario, job.stop, job.report)
    return price_scenario(scenario, circuits, job.stop).result.wiring_ratio


def _open(example: Scenario) -> None:
    """An example is about time alone, so the user's setup stays."""
    own = session.scenario()
    session.open_in_painter(own.with_design(example.design.but(setup=own.setup)))


def card(name: str) -> None:
    example, scenario = examples.listed()[name], examples.scenario(name)
    st.markdown(f"**{example.title}**")
    with guard():
        device, grouping = scenario.device(), scenario.grouping()
        chart = remember(
            f"gallery-{name}", name, lambda: chip_chart(device, grouping, pixels=_PICTURE_HEIGHT).bare()
        )
        charts.plot(chart, key=name, height=_PICTURE_HEIGHT, still=True)
        job = common_results.ensure(f"gallery-{name}", name, partial(_ratio, scenario), wait=0.2)
        progress.status(f"gallery-{name}", "Compiling")
        if job.value:
            ratio = Headline(f"{chart.title}:", format_ratio(job.value), "", "wiring_ratio", job.value)
            tiles([ratio], key=name, compact=True)
    st.caption(f"{example.point} {circuit_title(scenario.circuit.name)} on {chip_title(scenario.chip.name)}.")
    with st.container(horizontal=True, height="stretch", vertical_alignment="bottom", key=f"controls-{name}"):
        open_it = session.on_click(_open, scenario)
        st.button("Open", key=f"open-{name}", icon=":material/brush:", on_click=open_it)
        st.link_button("Link", f"./?example={name}", type="tertiary", icon=":material/link:")
