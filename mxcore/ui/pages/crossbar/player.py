"""The schedule player. The browser animates a reel of scenes; every verdict on a move comes from here."""

from math import pi
from typing import Annotated, Any, Literal

import streamlit as st
from pydantic import BaseModel, Field, ValidationError

from mxcore.crossbar.lattice import Lattice, Occupancy, Site
from mxcore.crossbar.operations import Operation, Pulse, Shuttle, SqSwap
from mxcore.crossbar.rules import RULES
from mxcore.crossbar.scenes import CLASH, Scene, scene, scenes
from mxcore.crossbar.schedule import Schedule
from mxcore.plots.chart import Chart
from mxcore.plots.crossbar.costs import STRATEGY_LABELS
from mxcore.plots.crossbar.lattice import COLOURS, lattice_chart
from mxcore.ui.pages.crossbar import results
from mxcore.ui.runtime import memo, session
from mxcore.ui.widgets import export
from mxcore.ui.widgets.components import component
from mxcore.ui.widgets.messages import guard

_KEY = "crossbar-player"
_REEL = 240
Index = Annotated[int, Field(ge=0)]


class _PlayerView(BaseModel):
    """What the browser says that it shows: a cycle of the schedule, or moves picked by hand."""

    identity: str
    cycle: Index
    serial: int = 0
    sites: Annotated[list[Site], Field(max_length=10_000)] | None = None
    shuttles: Annotated[
        list[tuple[Index, Literal["left", "right", "up", "down"]]], Field(max_length=500)
    ] = []
    sqswaps: Annotated[list[tuple[Index, Index]], Field(max_length=500)] = []
    pulsed: Annotated[list[Literal[0, 1]], Field(max_length=2)] = []

    def picked_scene(self, lattice: Lattice) -> Scene | None:
        named = [qubit for qubit, _ in self.shuttles] + [qubit for pair in self.sqswaps for qubit in pair]
        if self.sites is None or max(named, default=-1) >= len(self.sites):
            return None
        cycle: list[Operation] = [Pulse("x", pi / 2, parity) for parity in self.pulsed]
        cycle += [*(Shuttle(*move) for move in self.shuttles), *(SqSwap(*pair) for pair in self.sqswaps)]
        return scene(Occupancy(lattice, self.sites), tuple(cycle))


def show(outcome: results.Compared) -> None:
    with guard():
        schedule, view = outcome.opening, _view(outcome)
        # Reels overlap by half, so that playing never waits for the next.
        first = max(0, view.cycle - _REEL // 8) // (_REEL // 2) * (_REEL // 2)
        picked = view.picked_scene(schedule.lattice)
        data = memo.remember(_KEY, (outcome.identity, first), lambda: _reel(schedule, first)) | {
            "identity": outcome.identity,
            "cycle": view.cycle,
            "verdict": picked and {"serial": view.serial, "scene": _as_json(picked)},
        }
        with st.container(key="chart-crossbar-player"):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown("**The lattice, cycle by cycle**", width="stretch")
                results.download(outcome)
                caption = f"{outcome.caption} · {STRATEGY_LABELS[outcome.chosen.strategy]}"
                export.export_menu(
                    lambda: _chart(outcome, view, picked), key="crossbar-lattice", caption=caption
                )
            component("Player")(key=_KEY, data=data, on_view_change=lambda: None)


def _view(outcome: results.Compared) -> _PlayerView:
    cycles = outcome.opening.cycles
    try:
        view = _PlayerView.model_validate(session.component_state(_KEY, "view"))
        if view.identity == outcome.identity and view.cycle < max(1, len(cycles)):
            return view
    except ValidationError:
        pass  # the browser has said nothing yet
    moving = (index for index, cycle in enumerate(cycles) if not isinstance(cycle[0], Pulse))
    return _PlayerView(identity=outcome.identity, cycle=next(moving, 0))


def _shown(schedule: Schedule, first: int, count: int) -> list[tuple[list[Site], Scene]]:
    """A schedule with no cycles still has a lattice to show."""
    still = list(schedule.starts), scene(Occupancy(schedule.lattice, schedule.starts), ())
    return list(scenes(schedule, first, count)) or [still]


def _reel(schedule: Schedule, first: int) -> dict[str, Any]:
    shown = _shown(schedule, first, _REEL)
    return {
        "side": schedule.lattice.side,
        "cycles": len(schedule.cycles),
        "first": first,
        "sites": shown[0][0],
        "scenes": [_as_json(one) for _, one in shown],
        "rules": RULES,
        "colours": COLOURS,
        "clash": CLASH,
    }


def _as_json(shown: Scene) -> dict[str, Any]:
    return vars(shown) | {"violation": shown.violation and shown.violation._asdict()}


def _chart(outcome: results.Compared, view: _PlayerView, picked: Scene | None) -> Chart:
    side = outcome.opening.lattice.side
    if picked and view.sites is not None:
        verdict = f"forbidden by {picked.violation.rule}" if picked.violation else "allowed"
        return lattice_chart(f"Moves on the crossbar, {verdict}", side, view.sites, picked)
    total = outcome.chosen.cycles
    title = f"The crossbar in cycle {view.cycle + 1:,} of {total:,}" if total else "The crossbar at rest"
    return lattice_chart(title, side, *_shown(outcome.opening, view.cycle, 1)[0])
