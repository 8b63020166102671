"""Widgets that show a value of the scenario and give back what the user made of it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from mxcore.errors import InputError
from mxcore.hardware.timing import check_time
from mxcore.settings import limits
from mxcore.ui.runtime import session
from mxcore.ui.runtime.faults import explain
from mxcore.ui.widgets.messages import guard, show_error
from mxcore.units import format_ns, parse_ns

T = TypeVar("T")


class _Binding(NamedTuple):
    epoch: int
    given: Any
    returned: Any
    generation: int = 0


def bound(widget: Callable[..., Any], label: str, value: T, *args: Any, key: str, **options: Any) -> T:
    """`widget(label, *args, **options)`, showing `value` until the user changes it.

    When `value` changes for another reason, a new widget takes its place. Writing to the old one would be a
    single message, which a browser that is still loading can miss, and then report its blank as an edit.
    """
    bindings: dict[str, _Binding] = session.kept("bindings", dict)
    epoch = session.visit().epoch
    last = bindings.get(key, _Binding(epoch, value, value))
    generation = last.generation + (epoch != last.epoch or value not in (last.given, last.returned))
    if widget.__name__ in ("selectbox", "radio"):
        offered = list(args[0] if args else options["options"])
        options["index"] = offered.index(value) if value in offered else None if value is None else 0
    else:
        options[
            "default" if widget.__name__ in ("multiselect", "segmented_control", "pills") else "value"
        ] = value
    chosen = widget(label, *args, key=f"{key}-v{generation}" if generation else key, **options)
    bindings[key] = _Binding(epoch, value, chosen, generation)
    return chosen


def choice(label: str, value: T, options: Sequence[T], *, key: str, **more: Any) -> T:
    """A select box. A value from a link that is not on offer is added rather than lost."""
    offered = list(options) if value in options else [*options, value]
    return bound(st.selectbox, label, value, offered, key=key, **more)


def count(label: str, value: int, least: int, most: int, *, key: str, **more: Any) -> int:
    """A whole number. The range widens to take a value from a link."""
    return bound(st.number_input, label, value, min(least, value), max(most, value), key=key, **more)


def time_input(
    label: str, ns: float | None, default_ns: float | None, *, key: str, **more: Any
) -> float | None:
    """A time, typed with or without a unit. None stands for the default; a bad one leaves `ns` in force."""
    shown = format_ns(ns if ns is not None else default_ns or 0, digits=12)
    text = bound(st.text_input, label, shown, key=key, max_chars=40, **more)
    if text == shown:
        return ns
    try:
        return check_time(label, parse_ns(text, label)) if text.strip() else None
    except InputError as error:
        show_error(f"{error} Still using {shown}.")
        return ns


def press(key: str) -> Callable[[], None]:
    """The callback of a button whose action needs the run's own values. See `if_pressed`."""
    return session.on_click(_pressed().add, key)


def if_pressed(key: str, act: Callable[[], object]) -> None:
    """If the run is overtaken before `act` has made its change, the next run acts instead."""
    if key in _pressed():
        try:
            act()
        except Exception:
            _pressed().discard(key)
            raise
        _pressed().discard(key)


def drop_unanswered_presses() -> None:
    _pressed().clear()


def _pressed() -> set[str]:
    return session.kept("pressed", set)


Accept = Callable[[str, bytes], None]
"""Takes a file's name and content. It may wait for a job, and must make its change last."""


def upload(label: str, accept: Accept, *, key: str, times_the_limit: int = 1, **more: Any) -> None:
    """A file box. Each new file goes once to `accept`, whose error stays on show."""
    megabytes = max(1, times_the_limit * limits().bytes // 1_000_000)
    if (file := st.file_uploader(label, key=key, max_upload_size=megabytes, **more)) is not None:
        _accept_once(key, file.file_id, lambda: accept(file.name[:255], file.getvalue()))


def upload_two(
    label: str, accept: Callable[[list[tuple[str, bytes]]], None], *, key: str, **more: Any
) -> None:
    """A box for several files. Whenever its last two change, `accept` gets their names and contents."""
    megabytes = max(1, limits().bytes // 1_000_000)
    if files := st.file_uploader(
        label, key=key, max_upload_size=megabytes, accept_multiple_files=True, **more
    )[-2:]:
        identity = " ".join(file.file_id for file in files)
        _accept_once(key, identity, lambda: accept([(file.name[:255], file.getvalue()) for file in files]))


def _accept_once(key: str, identity: str, accept: Callable[[], object]) -> None:
    handled: dict[str, tuple[str, str]] = session.kept("uploads", dict)
    if handled.get(key, ("", ""))[0] != identity:
        try:
            accept()
        except Exception as error:
            handled[key] = identity, explain(error)
        else:
            handled[key] = identity, ""
            st.rerun()
    if problem := handled[key][1]:
        show_error(problem)


def paste(label: str, what: str, accept: Accept, *, key: str, **more: Any) -> None:
    """A text box with a button, for what could also be uploaded."""
    text = st.text_area(label, key=f"{key}-text", persist_state="session", **more)
    st.button(f"Use this {what}", key=f"{key}-use", type="primary", on_click=press(key))
    if key in _pressed():
        with guard():
            if_pressed(key, lambda: accept(f"Pasted {what}", text.encode()))
            st.rerun()
