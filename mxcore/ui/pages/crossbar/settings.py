"""The crossbar page's settings, and the sidebar that edits them."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Literal

import streamlit as st
from pydantic import Field

from mxcore.crossbar.fidelity import Fidelities
from mxcore.crossbar.lattice import Lattice, Site
from mxcore.crossbar.names import DEFAULT_QUBITS, STRATEGIES
from mxcore.crossbar.result import Metrics
from mxcore.plots.crossbar.costs import STRATEGY_LABELS
from mxcore.ui.runtime import session
from mxcore.ui.scenario import CircuitChoice, Index, PageSettings, Settings
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.circuit_picker import pick_circuit

_MOST_SIDE = 20
_SMALLEST = 0
_LEAST_FIDELITY, _MOST_SPREAD = 0.5, 0.1
Fidelity = Annotated[float, Field(ge=_LEAST_FIDELITY, le=1)]
TREND_RANGES = {"qubits": (2, 99), "gates": (10, 2000), "share": (0, 100)}


def _within(axis: str) -> object:
    return Field(ge=TREND_RANGES[axis][0], le=TREND_RANGES[axis][1])


class HandMoves(Settings):
    """The moves that the user has picked for one cycle, and where the qubits stand before it."""

    sites: Annotated[tuple[Site, ...], Field(max_length=10_000)]
    shuttles: Annotated[
        tuple[tuple[Index, Literal["left", "right", "up", "down"]], ...], Field(max_length=500)
    ] = ()
    sqswaps: Annotated[tuple[tuple[Index, Index], ...], Field(max_length=500)] = ()
    pulsed: Annotated[tuple[Literal[0, 1], ...], Field(max_length=2)] = ()


class PlayerPosition(Settings):
    cycle: Index | None = None
    """Counted from 0. None stands for the first in which a qubit moves."""
    hand: HandMoves | None = None
    speed: Literal[1, 2, 5, 20] = 2
    """In cycles a second."""


class CrossbarSettings(PageSettings):
    page = "crossbar"
    circuit: CircuitChoice = CircuitChoice(name="mqt:qft:13")
    side: Annotated[int, Field(ge=2, le=_MOST_SIDE)] | None = None
    strategy: Literal["spinq", "parallel"] = "parallel"
    shuttle: Fidelity = Fidelities.shuttle
    rotation: Fidelity = Fidelities.rotation
    sqswap: Fidelity = Fidelities.sqswap
    spread: Annotated[float, Field(ge=0, le=_MOST_SPREAD)] = Fidelities.spread
    against: Literal["qubits", "gates", "share"] = "qubits"
    random_qubits: Annotated[int, _within("qubits")] = 18
    random_gates: Annotated[int, _within("gates")] = 200
    random_share: Annotated[int, _within("share")] = 30
    player: PlayerPosition = PlayerPosition()

    def compiling(self, circuit: CircuitChoice, side: int | None, strategy: str) -> CrossbarSettings:
        """Another schedule is shown from its start."""
        changed = self.but(circuit=circuit, side=side, strategy=strategy)
        return self if changed == self else changed.but(player=PlayerPosition(speed=self.player.speed))

    def rated(self, metrics: Metrics) -> Metrics:
        """With these fidelities, which no schedule depends on."""
        fidelities = Fidelities(self.shuttle, self.rotation, self.sqswap, self.spread)
        return replace(metrics, fidelities=fidelities, seed=self.circuit.seed)

    @property
    def fidelity_text(self) -> str:
        spread = f", spread {self.spread:g}" if self.spread else ""
        return (
            f"fidelities: shuttle {self.shuttle:g}, rotation {self.rotation:g}, √SWAP {self.sqswap:g}{spread}"
        )


def sidebar() -> CrossbarSettings:
    settings = session.settings(CrossbarSettings)
    with st.sidebar:
        st.subheader("Lattice and circuit", anchor=False)
        side = controls.choice(
            "Lattice",
            settings.side or _SMALLEST,
            [_SMALLEST, *range(2, _MOST_SIDE + 1)],
            format_func=_lattice_label,
            key="crossbar-side",
            help=f"Choose a size to build circuits of more than {DEFAULT_QUBITS} qubits.",
        )
        room = Lattice(side).capacity if side else DEFAULT_QUBITS
        circuit = pick_circuit(
            settings.circuit,
            room,
            key="crossbar-circuit",
            routing=False,
            save=lambda circuit: session.save(settings.compiling(circuit, settings.side, settings.strategy)),
        )
        strategy = controls.choice(
            "Strategy",
            settings.strategy,
            list(STRATEGIES),
            format_func=STRATEGY_LABELS.get,
            key="crossbar-strategy",
            help="\n\n".join(f"{STRATEGY_LABELS[name]}: {what}." for name, what in STRATEGIES.items()),
        )
        return session.save(settings.compiling(circuit, side or None, strategy).but(**_fidelities(settings)))


def _lattice_label(side: int) -> str:
    return f"{side} × {side}, up to {Lattice(side).capacity} qubits" if side else "The smallest that fits"


def _fidelities(settings: CrossbarSettings) -> dict[str, float]:
    def number(field: str, title: str, least: float = _LEAST_FIDELITY, most: float = 1.0) -> dict[str, float]:
        value, key = getattr(settings, field), f"crossbar-{field}"
        return {
            field: controls.bound(
                st.number_input, title, value, least, most, step=0.0001, format="%.6g", key=key
            )
        }

    st.subheader("Fidelities", anchor=False)
    st.caption("The defaults are placeholders, not measurements. Enter your own.")
    with st.container(horizontal=True, wrap=False):
        chosen = number("shuttle", "Shuttle") | number("rotation", "Rotation")
    with st.container(horizontal=True, wrap=False):
        return chosen | number("sqswap", "√SWAP") | number("spread", "Spread by dot", 0.0, _MOST_SPREAD)
