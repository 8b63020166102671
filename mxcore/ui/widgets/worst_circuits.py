"""Says that a design's figures are for several circuits, and opens the worst of them."""

import streamlit as st

from mxcore.plots.titles import circuit_title
from mxcore.ui.runtime import session
from mxcore.ui.scenario import Design, Scenario
from mxcore.ui.widgets.messages import plain
from mxcore.ui.workload import WorkloadCircuit, alone, circuits_of
from mxcore.wiring.priced import PricedDesign


def show(scenario: Scenario, priced: PricedDesign, *, key: str = "worst") -> None:
    circuits = circuits_of(scenario)
    if len(circuits) == 1:
        return
    # The painter's own design is taken at the click, with the latest strokes.
    design = None if scenario.design == session.scenario().design else scenario.design
    limits: dict[int, list[str]] = {}
    for limit, place in priced.worst.items():
        if priced.setup or limit == "time":
            limits.setdefault(place, []).append(limit)
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key=f"{key}-circuits"):
        st.caption(f"Each figure is the worst of {len(circuits)} runs. Open the worst for", width="content")
        for place, names in limits.items():
            st.button(
                plain(f"{', '.join(names)}: {circuit_title(circuits[place].choice.name)}"),
                key=f"{key}-{names[0]}",
                type="tertiary",
                icon=":material/open_in_new:",
                on_click=session.on_click(_open, design, circuits[place]),
            )


def _open(design: Design | None, circuit: WorkloadCircuit) -> None:
    now = session.scenario()
    session.open_in_painter(alone(now.with_design(design) if design else now, circuit))
