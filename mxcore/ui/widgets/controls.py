"""Widgets that show a value of the scenario and give back what the user made of it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Annotated, Any, NamedTuple, TypeVar

import streamlit as st
from pydantic import Field

from mxcore.errors import InputError
from mxcore.hardware.timing import check_time
from mxcore.settings import limits
from mxcore.ui.runtime import session
from mxcore.ui.runtime.faults import explain
from mxcore.ui.scenario import Name, PageSettings
from mxcore.ui.widgets.messages import plain, show_error
from mxcore.units import format_ns, parse_ns

T = TypeVar("T")
_LONGEST_DRAFT = 4000


class _Binding(NamedTuple):
    epoch: int
    given: Any
    returned: Any
    stored: Any
    """What `returned` comes back as, once the page has stored it."""
    generation: int = 0


def bound(
    widget: Callable[..., Any],
    label: str,
    value: T,
    *args: Any,
    key: str,
    **options: Any,
) -> T:
    """`widget(label, *args, **options)`, showing `value` until the user changes it.

    When `value` changes for another reason, a new widget takes its place. Writing to the old one would be a
    single message, which a browser that is still loading can miss, and then report its blank as an edit.
    """
    bindings, tidy = _bindings(), options.pop("tidy", lambda chosen: chosen)
    epoch = session.visit().epoch
    last = bindings.get(key, _Binding(epoch, value, value, value))
    generation = last.generation + (epoch != last.epoch or value not in (last.given, last.stored))
    if widget.__name__ in ("selectbox", "radio"):
        offered = list(args[0] if args else options["options"])
        options["index"] = offered.index(value) if value in offered else None if value is None else 0
    else:
        options[
            "default" if widget.__name__ in ("multiselect", "segmented_control", "pills") else "value"
        ] = value
    chosen = widget(label, *args, key=f"{key}-v{generation}" if generation else key, **options)
    if chosen not in (value, last.returned):
        session.note_edit()
    stored = value
    with suppress(InputError):
        stored = value if chosen == value else tidy(chosen)
    bindings[key] = _Binding(epoch, value, chosen, stored, generation)
    return chosen


def _bindings() -> dict[str, _Binding]:
    return session.kept("bindings", dict)


def text(label: str, shown: str, tidy: Callable[[str], str], *, key: str, **more: Any) -> str:
    """A text box. `tidy` gives what `shown` will be once an entry is stored, or raises InputError.

    So the box stays when "25nW" comes back as "25 nW". A new one would lose what is being typed.
    """
    return bound(st.text_input, label, shown, key=key, tidy=tidy, **more)


def typed(label: str, value: T, show: Callable[[T], str], parse: Callable[[str], T], **more: Any) -> T:
    """A `text` box for one value. A bad entry gives a message, and leaves `value` in force."""
    shown = show(value)
    entry = text(label, shown, lambda entry: show(parse(entry.strip())), **more).strip()
    try:
        return value if entry == shown else parse(entry)
    except InputError as error:
        show_error(f"{error} Still using {shown}." if shown else str(error))
        return value


def was_changed(key: str) -> bool:
    """Whether the widget of that key holds something else than it was given in this run."""
    return _bindings()[key].returned != _bindings()[key].given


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

    def show(ns: float | None) -> str:
        return format_ns(ns if ns is not None else default_ns or 0, digits=12)

    def parse(entry: str) -> float | None:
        return check_time(label, parse_ns(entry, label)) if entry else None

    return typed(label, ns, show, parse, key=key, max_chars=40, **more)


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


def upload(
    label: str, accept: Accept, *, key: str, in_use: str = "", times_the_limit: int = 1, **more: Any
) -> None:
    """A box that hands a file to `accept` and empties itself. `in_use` names the file that is in force."""
    megabytes = max(1, times_the_limit * limits().bytes // 1_000_000)
    file = st.file_uploader(label, key=_box_key(key), max_upload_size=megabytes, **more)
    _hand_over(key, partial(accept, file.name[:255], file.getvalue()) if file else None, in_use)


def upload_several(
    label: str, accept: Callable[[list[tuple[str, bytes]]], None], *, key: str, in_use: str = "", **more: Any
) -> None:
    """Like `upload`. `accept` gets the names and contents of the files that were given together."""
    megabytes = max(1, limits().bytes // 1_000_000)
    files = st.file_uploader(
        label, key=_box_key(key), max_upload_size=megabytes, accept_multiple_files=True, **more
    )
    given = [(file.name[:255], file.getvalue()) for file in files]
    _hand_over(key, partial(accept, given) if given else None, in_use)


class _Handled(NamedTuple):
    times: int = 0
    problem: str = ""
    edits: int = 0
    """The problem is shown until the user does something else."""


def _handled() -> dict[str, _Handled]:
    return session.kept("uploads", dict)


def _box_key(key: str) -> str:
    times = _handled().get(key, _Handled()).times
    return f"{key}-v{times}" if times else key


def _hand_over(key: str, accept: Callable[[], object] | None, in_use: str = "") -> None:
    history, last = session.visit().history, _handled().get(key, _Handled())
    if accept:
        session.note_edit()
        problem = ""
        try:
            accept()
        except Exception as error:
            problem = explain(error)
        _handled()[key] = _Handled(last.times + 1, problem, history.edits + 1)
        st.rerun()
    if in_use:
        st.caption(f":material/description: {plain(f'Using {in_use}.')}")
    if last.problem and history.edits <= last.edits:
        _problems().append((st.empty(), last))


def _problems() -> list[tuple[Any, _Handled]]:
    return session.kept("upload problems", list)


def show_upload_problems() -> None:
    """At the end of a run, when it is known whether the user has gone on."""
    for place, handled in _problems():
        if session.visit().history.edits <= handled.edits:
            with place:
                show_error(handled.problem)


def begin_run() -> None:
    _problems().clear()


class Drafts(PageSettings):
    page = "drafts"
    texts: dict[Name, Annotated[str, Field(max_length=_LONGEST_DRAFT)]] = {}  # noqa: RUF012
    """What stands in the boxes for pasting. A longer text lasts only as long as the visit."""


def paste(label: str, what: str, accept: Accept, *, key: str, **more: Any) -> None:
    """A text box with a button, for what could also be uploaded."""
    drafts = session.settings(Drafts).texts
    long_ones: dict[str, str] = session.kept("long drafts", dict)
    draft = drafts.get(key) or long_ones.get(key, "")
    if (entry := bound(st.text_area, label, draft, key=f"{key}-text", **more)) != draft:
        fits = len(entry) <= _LONGEST_DRAFT
        with session.change():
            session.save(Drafts(texts=drafts | {key: entry if fits else ""}))
            long_ones[key] = "" if fits else entry
    st.button(f"Use this {what}", key=f"{key}-use", type="primary", on_click=press(key))
    use = partial(if_pressed, key, partial(accept, f"Pasted {what}", entry.encode()))
    _hand_over(f"{key}-pasted", use if key in _pressed() else None)
