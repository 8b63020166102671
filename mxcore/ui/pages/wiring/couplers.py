"""The Wiring page's coupler lines: paint them, start from stars, and see what they cost."""

import streamlit as st

from mxcore.hardware.couplers import free_stars, merged_stars
from mxcore.phrases import format_share
from mxcore.plots.chip import chip_chart
from mxcore.plots.design.front import coupler_cost_chart
from mxcore.plots.titles import chip_title
from mxcore.scheduling.result import Result
from mxcore.ui.pages.wiring import bill
from mxcore.ui.runtime import session
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import charts, painter
from mxcore.ui.widgets.tiles import tiles
from mxcore.units import format_ns
from mxcore.wiring.coupler_cost import CouplerCost, coupler_cost, merging_costs

_KEY = "coupler-painter"
_STARTS = {"Free stars": 1, "Two stars a line": 2, "Four stars a line": 4}


def offer_free_stars() -> Scenario:
    """On a chip's first visit, couplers that are not painted yet get the free stars."""
    scenario, own = session.scenario(), bill.stored()
    if own.started != scenario.chip:
        with session.change():
            bill.store(own.but(started=scenario.chip))
            timing = scenario.timing.over(scenario.device().timing)
            if not scenario.drawing.coupler_lines and not timing.coupler_tsw_ns:
                _start(1)
    return session.scenario()


def _start(stars_per_line: int) -> None:
    scenario = session.scenario()
    groups = merged_stars(scenario.device(), stars_per_line) if stars_per_line else ()
    session.redraw(drawing=scenario.drawing.with_coupler_lines(scenario.device(), groups))


def canvas(scenario: Scenario) -> None:
    painter.show(_KEY, scenario.device(), scenario.drawing, couplers=True)
    with st.container(horizontal=True, vertical_alignment="center", key="controls-couplers", gap="xsmall"):
        for label, stars in (_STARTS | {"Unshared": 0}).items():
            st.button(label, on_click=session.on_click(_start, stars))
        charts.export_menu(
            lambda: chip_chart(scenario.device(), scenario.grouping(), couplers=True),
            key="couplers",
            caption=chip_title(scenario.chip.name),
        )


def costs(result: Result, caption: str) -> None:
    circuit, timing, groups = result.circuit, result.given_timing, result.grouping.coupler_groups
    if timing.cross_resonance:
        st.info("Cross-resonance gates pulse no coupler, so there are no coupler lines to share.")
        return
    drawn = remember("wiring-drawn", (circuit, timing, groups), lambda: coupler_cost(circuit, groups, timing))
    _numbers(result, drawn)
    if circuit.device.couplers:
        curve = remember("wiring-curve", (circuit, timing), lambda: merging_costs(circuit, timing))
        charts.show(coupler_cost_chart(curve, drawn), key="wiring-cost", caption=caption, height=400)


def _numbers(result: Result, drawn: CouplerCost) -> None:
    stars, share = free_stars(result.circuit.device), drawn.three_qubit_share
    fewest = f"The fewest stars{'' if stars.fewest else ' found'}: {len(stars.groups):,}"
    tiles(
        [
            (
                "Coupler lines",
                f"{drawn.lines:,}",
                f"For {len(result.circuit.device.couplers):,} couplers. {fewest}.",
            ),
            (
                "Time they add",
                format_ns(drawn.overhead_ns),
                "With drive lines unshared, by the fast scheduler",
            ),
            (
                "Three-qubit gates",
                "–" if share is None else format_share(share, 0),
                "Stay possible: their two couplers are on different lines",
            ),
        ],
        key="wiring",
    )
