"""The schedule player. The browser animates a reel of scenes; every verdict on a move comes from here."""

from contextlib import suppress
from math import pi
from typing import Any

import streamlit as st
from pydantic import ValidationError

from mxcore.crossbar.lattice import Occupancy, Site
from mxcore.crossbar.operations import Operation, Pulse, Shuttle, SqSwap
from mxcore.crossbar.rules import RULES
from mxcore.crossbar.scenes import CLASH, Scene, scene, scenes
from mxcore.crossbar.schedule import Schedule
from mxcore.plots.chart import Chart
from mxcore.plots.crossbar.costs import STRATEGY_LABELS
from mxcore.plots.crossbar.lattice import COLOURS, lattice_chart
from mxcore.ui.pages.crossbar import results
from mxcore.ui.pages.crossbar.settings import CrossbarSettings, HandMoves, PlayerPosition
from mxcore.ui.runtime import memo, session
from mxcore.ui.widgets import export
from mxcore.ui.widgets.components import component
from mxcore.ui.widgets.messages import guard

_KEY = "crossbar-player"
_REEL = 240


def show(outcome: results.Compared, settings: CrossbarSettings) -> None:
    with guard():
        # The browser follows `position` only when this changes: for another schedule, or another scenario.
        identity = f"{outcome.identity}/{session.visit().epoch}"
        schedule, position = outcome.opening, _told(settings, identity).player
        cycle = _cycle_shown(schedule, position.cycle)
        hand = position.hand if position.hand and _fits(position.hand, schedule) else None
        picked = hand and _scene_of(hand, schedule)
        view = session.component_state(_KEY, "view")
        serial = view.get("serial") if isinstance(view, dict) else None
        # Reels overlap by half, so that playing never waits for the next.
        first = max(0, cycle - _REEL // 8) // (_REEL // 2) * (_REEL // 2)
        data = memo.remember(_KEY, (outcome.identity, first), lambda: _reel(schedule, first)) | {
            "identity": identity,
            "position": position.but(cycle=cycle, hand=hand).model_dump(mode="json"),
            "verdict": picked and {"serial": serial, "scene": _as_json(picked)},
        }
        with st.container(key="chart-crossbar-player"):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown("**The lattice, cycle by cycle**", width="stretch")
                results.download(outcome)
                caption = f"{outcome.caption} · {STRATEGY_LABELS[outcome.chosen.strategy]}"
                export.export_menu(
                    lambda: _chart(outcome, cycle, hand), key="crossbar-lattice", caption=caption
                )
            component("Player")(key=_KEY, data=data, on_view_change=lambda: None)


def _told(settings: CrossbarSettings, identity: str) -> CrossbarSettings:
    """With the position that the browser has just reported, if that is of this schedule."""
    with session.change():
        view = session.new_component_state(_KEY, "view")
        if view.get("identity") == identity:
            with suppress(ValidationError):
                return session.save(settings.but(player=PlayerPosition.model_validate(view)))
    return settings


def _cycle_shown(schedule: Schedule, wanted: int | None) -> int:
    if wanted is not None:
        return min(wanted, max(len(schedule.cycles) - 1, 0))
    moving = (index for index, cycle in enumerate(schedule.cycles) if not isinstance(cycle[0], Pulse))
    return next(moving, 0)


def _fits(hand: HandMoves, schedule: Schedule) -> bool:
    """A link may hold any moves."""
    named = [qubit for qubit, _ in hand.shuttles] + [qubit for pair in hand.sqswaps for qubit in pair]
    placed = {site for site in hand.sites if site in schedule.lattice}
    return max(named, default=-1) < len(placed) == len(hand.sites) == len(schedule.starts)


def _scene_of(hand: HandMoves, schedule: Schedule) -> Scene:
    cycle: list[Operation] = [Pulse("x", pi / 2, parity) for parity in hand.pulsed]
    cycle += [*(Shuttle(*move) for move in hand.shuttles), *(SqSwap(*pair) for pair in hand.sqswaps)]
    return scene(Occupancy(schedule.lattice, hand.sites), tuple(cycle))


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


def _chart(outcome: results.Compared, cycle: int, hand: HandMoves | None) -> Chart:
    side = outcome.opening.lattice.side
    if hand:
        picked = _scene_of(hand, outcome.opening)
        verdict = f"forbidden by {picked.violation.rule}" if picked.violation else "allowed"
        return lattice_chart(f"Moves on the crossbar, {verdict}", side, hand.sites, picked)
    total = outcome.chosen.cycles
    title = f"The crossbar in cycle {cycle + 1:,} of {total:,}" if total else "The crossbar at rest"
    return lattice_chart(title, side, *_shown(outcome.opening, cycle, 1)[0])
