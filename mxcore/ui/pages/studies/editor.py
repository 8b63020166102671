"""A form with a field for each key of a study file."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import streamlit as st

from mxcore.circuits.benchmarks import BENCHMARKS
from mxcore.compiling.names import COMPILERS
from mxcore.errors import InputError
from mxcore.hardware.timing import TOGGLES
from mxcore.plots.studies.axes import AXES
from mxcore.plots.titles import chip_title, circuit_title
from mxcore.scheduling.registry import SCHEDULERS
from mxcore.settings import is_public
from mxcore.studies.hardware import HARDWARE_AXES, typed_values
from mxcore.studies.study import (
    MOST_VALUES,
    STUDY_STRATEGIES,
    Study,
    Times,
    make_study,
    parse_counts,
    split_list,
)
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.messages import plain
from mxcore.wiring.setup import FIGURES, Setup

_CHIPS = (
    "grid:3x3",
    "grid:5x5",
    "grid:7x7",
    "grid:11x11",
    "eagle",
    "heron",
    "willow",
    "garnet",
    "surface17",
    "heavyhex:5",
)
_CIRCUITS = (*(f"mqt:{name}" for name in BENCHMARKS), "random:1000", "layered:20:0.2:0.1")
_OPTIONS = {name: toggle.label for name, toggle in TOGGLES.items()} | {"routed": "Files are routed already"}
_MOST_SECTIONS = 12
_HARDWARE_EXAMPLES = {"isolation_db": "30, 40, 50 dB", "tones": "1, 4", "port_power_w": "25 nW, 0.2 µW"}


def edit_study(study: Study, key: str) -> Study:
    """Draws every field before it raises an InputError for one that is wrong."""
    if max(len(study.times), len(study.per_device)) > _MOST_SECTIONS:
        st.caption("This study has too many sections for a form. Change its file instead.")
        return study
    keys = study.to_dict()
    typed = "Type any other name, such as {}" + ("." if is_public() else ", or the path of a file.")
    left, right = st.columns(2)
    with left:
        help_text = typed.format("grid:4x6")
        keys["devices"] = _several("Chips", study.devices, _CHIPS, chip_title, f"{key}-devices", help_text)
    with right, st.container(horizontal=True, wrap=False):
        for axis, title, name, offered in (
            ("strategies", "Groupings", str.capitalize, STUDY_STRATEGIES),
            ("schedulers", "Schedulers", AXES["scheduler"].name, SCHEDULERS),
        ):
            keys[axis] = _several(title, keys[axis], offered, name, f"{key}-{axis}")
    own = {device: axes for device, axes in keys.get("per_device", {}).items() if device in keys["devices"]}
    keys["per_device"] = own
    _circuits_and_k(study, keys, key, typed.format("mqt:qft:12 or random:500"))
    keys["times"] = _time_sets(study.times or (Times(),), key)
    keys["hardware"] = _hardware(study.hardware, key)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seeds = controls.count("Seeds", len(study.seeds), 1, MOST_VALUES, key=f"{key}-seeds", width=140)
        keys["seeds"] = study.seeds if seeds == len(study.seeds) else seeds
        keys["compiler"] = controls.choice(
            "Compiler",
            study.compiler,
            list(COMPILERS),
            format_func=COMPILERS.get,
            key=f"{key}-compiler",
            width=220,
        )
        for option, title in _OPTIONS.items():
            if option != "routed" or not is_public():
                keys[option] = controls.bound(
                    st.checkbox, title, getattr(study, option), key=f"{key}-{option}"
                )
    for section in (keys, *own.values()):
        if isinstance(section.get("k"), str):
            section["k"] = parse_counts(section["k"], "k")
    if not keys["devices"]:
        raise InputError("Choose at least one chip.")
    return make_study(keys)


def _circuits_and_k(study: Study, keys: dict[str, Any], key: str, help_text: str) -> None:
    """A field for each list that some chip uses. k is left as text."""
    own = keys["per_device"]
    for axis, column in zip(("circuits", "k"), st.columns([3, 1]), strict=True):
        shared = any(axis not in own.get(device, ()) for device in keys["devices"])
        sections = {"": keys} if shared else {}
        for device, section in (
            sections | {name: axes for name, axes in own.items() if axis in axes}
        ).items():
            where, field = plain(f" on {chip_title(device)}") if device else "", f"{key}-{axis}-{device}"
            with column:
                if axis == "k":
                    listed = _joined(section.get("k", study.k))
                    title = f"k {where}" if where else "Qubits per line, k"
                    section["k"] = controls.bound(
                        st.text_input, title, listed, key=field, help="As in 2, 4, 8-12."
                    )
                else:
                    chosen = section.get("circuits", ())
                    section[axis] = _several(
                        f"Circuits {where}".strip(), chosen, _CIRCUITS, circuit_title, field, help_text
                    )


def _time_sets(sets: Sequence[Times], key: str) -> list[dict[str, list[str]]]:
    """A row for each set of times, and an empty one for adding another."""
    spare = [Times()] if sets[-1].written() and len(sets) < _MOST_SECTIONS else []
    rows = []
    for index, times in enumerate([*sets, *spare]):
        texts = {}
        for field, column in zip(Times.model_fields, st.columns(len(Times.model_fields)), strict=True):
            texts[field] = controls.bound(
                column.text_input,
                f"{AXES[field].title}s (ns)" + (f", set {index + 1}" if index else ""),
                _joined(getattr(times, field)),
                placeholder="The chip's own" if index < len(sets) else "Add a set",
                label_visibility="collapsed" if index else "visible",
                key=f"{key}-{field}-{index}",
            )
        rows.append({field: values for field, text in texts.items() if (values := split_list(text))})
    st.caption("Each row of times runs in every combination. Put commas between values.")
    # An empty row means the chip's own times, unless it is the spare one, or the last and just emptied.
    while rows and not rows[-1] and (len(rows) > len(sets) or sets[len(rows) - 1].written()):
        rows.pop()
    return rows if any(rows) else []


def _hardware(hardware: dict[str, Any], key: str) -> dict[str, Any]:
    """With a value in any of these, each schedule is also priced for leakage and heat."""
    chosen = {name: value for name, value in hardware.items() if name not in HARDWARE_AXES}
    for name, column in zip(HARDWARE_AXES, st.columns(len(HARDWARE_AXES)), strict=True):
        figure = FIGURES[name]
        shown = ", ".join(
            each if isinstance(each, str) else figure.show(each) for each in hardware.get(name, ())
        )
        grey = Setup().marked(name) if hardware else f"Such as {_HARDWARE_EXAMPLES[name]}"
        text = controls.bound(
            column.text_input, AXES[name].title, shown, placeholder=grey, key=f"{key}-{name}"
        )
        if values := split_list(text):
            chosen[name] = typed_values(name, values, AXES[name].title)
    return chosen


def _joined(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.12g}" for value in values)


def _several(
    title: str,
    chosen: Sequence[str],
    offered: Iterable[str],
    name: Callable[[str], str],
    key: str,
    typed: str = "",
) -> list[str]:
    """`typed` is the help of a field that also takes names that are not on offer."""
    options = list(dict.fromkeys([*offered, *chosen]))
    more = {"accept_new_options": bool(typed), "help": plain(typed) or None, "wrap": True}
    return controls.bound(st.multiselect, title, list(chosen), options, format_func=name, key=key, **more)
