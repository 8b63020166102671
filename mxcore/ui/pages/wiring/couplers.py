"""The Wiring page's coupler lines: paint them, start from stars, and see what they cost."""

import streamlit as st

from mxcore.hardware.coupler_groups import CouplerGroups
from mxcore.hardware.device import Device
from mxcore.phrases import format_share
from mxcore.plots.chip import chip_chart
from mxcore.plots.titles import chip_title
from mxcore.plots.wiring.couplers import coupler_cost_chart
from mxcore.scheduling.result import Result
from mxcore.scheduling.summary import Headline
from mxcore.ui.pages.wiring.stars import StarChoices, star_choices
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import charts, export, hardware_setup, painter, progress
from mxcore.ui.widgets.tiles import tiles
from mxcore.units import format_ns
from mxcore.wiring.coupler_cost import CouplerCost, coupler_cost, merging_costs
from mxcore.wiring.tunable import has_coupler_lines

_KEY = "coupler-painter"
_STARS = "wiring-stars"
_STARTS = {"Free stars": 1, "Two stars a line": 2, "Four stars a line": 4}


def find_stars(device: Device) -> StarChoices | None:
    """On a dense chip this is an integer program, so a worker solves it."""
    sizes = tuple(_STARTS.values())
    return jobs.ensure(
        _STARS, device, lambda job: job.in_worker(star_choices, device, sizes), wait=0.5, in_steps=True
    ).value


def _start(groups: CouplerGroups) -> None:
    scenario = session.scenario()
    session.redraw(drawing=scenario.drawing.with_coupler_lines(scenario.device(), groups))


def canvas(scenario: Scenario, stars: StarChoices | None) -> None:
    painter.show(_KEY, scenario.device(), scenario.drawing, couplers=True)
    progress.status(_STARS, "Finding the fewest stars")
    with st.container(horizontal=True, vertical_alignment="center", key="controls-couplers", gap="xsmall"):
        for label, size in _STARTS.items():
            st.button(
                label, on_click=stars and session.on_click(_start, stars.merged[size]), disabled=not stars
            )
        st.button("Unshared", on_click=session.on_click(_start, ()))
        export.export_menu(
            lambda: chip_chart(scenario.device(), scenario.grouping(), couplers=True),
            key="couplers",
            caption=chip_title(scenario.chip.name),
        )


def costs(result: Result, stars: StarChoices | None, caption: str) -> None:
    circuit, timing, groups = result.circuit, result.given_timing, result.grouping.coupler_groups
    if timing.cross_resonance:
        st.info("Cross-resonance gates pulse no coupler, so there are no coupler lines to share.")
        return
    if not has_coupler_lines(circuit.device, result.timing, hardware_setup.current()):
        st.info("The setup takes this chip's couplers as fixed, so their lines are not in the bill.")
    drawn = remember("wiring-drawn", (circuit, timing, groups), lambda: coupler_cost(circuit, groups, timing))
    _numbers(result, stars, drawn)
    if circuit.device.couplers:
        curve = jobs.ensure(
            "wiring-curve",
            (circuit, timing),
            lambda job: job.in_worker(merging_costs, circuit, timing),
            wait=0.3,
            in_steps=True,
        ).value
        progress.status("wiring-curve", "Trying larger groups")
        if curve:
            chart = remember("wiring-cost", (curve, drawn), lambda: coupler_cost_chart(curve, drawn))
            charts.show(chart, key="wiring-cost", caption=caption, height=400)


def _numbers(result: Result, stars: StarChoices | None, drawn: CouplerCost) -> None:
    share = drawn.three_qubit_share
    fewest = (
        f" The fewest stars{'' if stars.fewest else ' found'}: {len(stars.merged[1]):,}." if stars else ""
    )
    tiles(
        [
            Headline(
                "Coupler lines",
                f"{drawn.lines:,}",
                f"For {len(result.circuit.device.couplers):,} couplers.{fewest}",
                "coupler_lines",
                drawn.lines,
            ),
            Headline(
                "Time they add",
                format_ns(drawn.overhead_ns),
                "With drive lines unshared, by the fast scheduler",
                "overhead_ns",
                drawn.overhead_ns,
            ),
            Headline(
                "Three-qubit gates",
                "–" if share is None else format_share(share, 0),
                "Stay possible: their two couplers are on different lines",
                "three_qubit_share",
                share,
            ),
        ],
        key="wiring",
    )
