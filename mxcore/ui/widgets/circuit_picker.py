"""Choose an algorithm or a random circuit, or bring a circuit."""

import re
from collections.abc import Callable

import streamlit as st

from mxcore.circuits.benchmarks import BENCHMARKS
from mxcore.plots.titles import circuit_title
from mxcore.ui.runtime import session
from mxcore.ui.scenario import CircuitChoice
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.messages import plain

_OWN, _RANDOM = "own", "random"
_TITLES = {_OWN: "Your own circuit…", _RANDOM: "Random circuit (the paper's)"} | dict(
    sorted(((name, benchmark.title) for name, benchmark in BENCHMARKS.items()), key=lambda item: item[1])
)
_FILL = 0
Save = Callable[[CircuitChoice], object]


def pick_circuit(
    choice: CircuitChoice,
    room: int,
    *,
    key: str = "circuit",
    routing: bool = True,
    save: Save = lambda choice: session.update(circuit=choice),
) -> CircuitChoice:
    """For a chip with `room` qubits. Without `routing`, nothing about placement is asked.

    `save` stores the choice of a file as it arrives, so that it cannot be lost with an overtaken run.
    """
    named = re.fullmatch(r"(?:mqt:(\w+)|random:(\d{1,9}))(?::(\d{1,9}))?", choice.name)
    if choice.file or not named or (named[1] and named[1] not in BENCHMARKS):
        kind, gates, size = _OWN, None, None
    else:
        kind, gates, size = named[1] or _RANDOM, named[2], named[3]
    chosen = controls.choice("Algorithm", kind, list(_TITLES), format_func=_TITLES.get, key=f"{key}-kind")
    if chosen == _OWN:
        choice = _own_circuit(choice, key, routing, save)
    elif choice.file and choice.file in session.scenario().files:
        session.visit().set_aside[key] = choice, session.scenario().files[choice.file]
    with st.container(horizontal=True, wrap=False):
        if chosen == _RANDOM:
            gates = controls.count("Gates", int(gates or 1000), 1, 100_000, step=100, key=f"{key}-gates")
            name = f"random:{gates}" + (f":{size}" if size and kind == _RANDOM else "")
            choice = choice.but(name=name, file=None, routed=False)
        elif chosen != _OWN:
            name = _sized(chosen, int(size) if size and chosen == kind else _FILL, room, key)
            choice = choice.but(name=name, file=None, routed=False)
        if chosen == _RANDOM or (routing and not choice.routed):
            help_text = "Routing and random circuits are drawn from this seed."
            seed = controls.count("Seed", choice.seed, 0, 999_999, key=f"{key}-seed", help=help_text)
            choice = choice.but(seed=seed)
    _warn_if_slow(choice.name, room)
    return choice


def _sized(algorithm: str, size: int, room: int, key: str) -> str:
    """With no size chosen, the circuit grows with the chip for as long as it stays quick."""
    benchmark = BENCHMARKS[algorithm]
    sizes = benchmark.sizes_within(room)
    quick = benchmark.sizes_within(min(room, benchmark.quick_size, benchmark.default_cap)) or sizes[:1]
    if not sizes:
        return f"mqt:{algorithm}"
    # The key follows the chip, so that a size shown for one chip is not taken as a choice for the next.
    size = controls.choice(
        "Qubits", size if size in sizes else quick[-1], sizes, key=f"{key}-{algorithm}-{room}"
    )
    fills = size == quick[-1] == benchmark.sizes_within(min(room, benchmark.default_cap))[-1]
    return f"mqt:{algorithm}" if fills else f"mqt:{algorithm}:{size}"


def _warn_if_slow(name: str, room: int) -> None:
    match = re.fullmatch(r"mqt:(\w+):(\d{1,9})", name)
    if match and match[1] in BENCHMARKS and BENCHMARKS[match[1]].quick_size < int(match[2]) <= room:
        quick = BENCHMARKS[match[1]].quick_size
        st.warning(f"Past {quick} qubits this is slow to compile, up to minutes.", icon=":material/schedule:")


def _own_circuit(choice: CircuitChoice, key: str, routing: bool, save: Save) -> CircuitChoice:
    def accept(name: str, data: bytes) -> None:
        with session.change():
            save(choice.but(name=name, file=session.keep_file(data)))

    controls.upload("Circuit file", accept, key=f"{key}-file", help="OpenQASM 2 or 3, QPY or Stim.")
    with st.popover("Or paste OpenQASM", width="stretch"):
        controls.paste("OpenQASM 2 or 3", "circuit", accept, key=key, height=260)
    if key in session.visit().set_aside and not choice.file:
        choice, data = session.visit().set_aside[key]
        session.keep_file(data)
    if not choice.file:
        st.caption(plain(f"Until you bring one, the results are for: {circuit_title(choice.name)}."))
    else:
        st.caption(plain(f"Using {choice.name}."))
        if routing:
            help_text = (
                "The circuit is in the chip's native gates and on its qubits: check it, change nothing."
            )
            routed = controls.bound(
                st.checkbox, "Already routed", choice.routed, key=f"{key}-routed", help=help_text
            )
            choice = choice.but(routed=routed)
    return choice
