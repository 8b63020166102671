"""How a run of the page reads and changes its visit, and keeps the URL in step with it.

Runs take turns, and every change goes through `change`, where a run that has been overtaken ends.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

import streamlit as st
from pydantic import ValidationError

from mxcore.errors import InputError
from mxcore.settings import check_limit
from mxcore.ui import examples
from mxcore.ui.links import read_link
from mxcore.ui.runtime.visit import Visit
from mxcore.ui.scenario import PageSettings, Scenario, digest, opening_example
from mxcore.ui.unknown_keys import unknown_keys_notice

S = TypeVar("S", bound=PageSettings)
T = TypeVar("T")
_running: ContextVar[Visit] = ContextVar("visit")
_changing = ContextVar("changing", default=False)


@contextmanager
def turn() -> Iterator[Visit]:
    """Around a run. It waits here until the run that it overtook has ended."""
    if "visit" not in st.session_state:
        st.session_state["visit"] = _visit_from_url()
    current = st.session_state["visit"]
    with current.turn, reading(current):
        yield current


@contextmanager
def reading(current: Visit) -> Iterator[None]:
    """For work beside the runs, which may use `visit` and `kept` but must change nothing of the scenario."""
    outer = _running.set(current)
    try:
        yield
    finally:
        _running.reset(outer)


def has_turn() -> bool:
    return _running.get(None) is not None


def _visit_from_url() -> Visit:
    """The URL is read only as a visit begins. Later requests may carry that of a few strokes ago."""
    asked = st.query_params.to_dict()
    opened = Visit(opening_example(), presenting="present" in asked)
    try:
        if "example" in asked:
            opened.scenario = examples.scenario(asked["example"])
        elif "s" in asked:
            opened.scenario = read_link(asked["s"], partial(setattr, opened, "notice"))
    except InputError as error:
        opened.notice = f"This link could not be opened, so you see another scenario. {error}"
    return opened


def visit() -> Visit:
    """For reading. To write, use `change`."""
    return _running.get()


def scenario() -> Scenario:
    return visit().scenario


def kept(name: str, make: Callable[[], T]) -> T:
    """This visitor's object of that name, made on first use."""
    store = visit().kept
    return store[name] if name in store else store.setdefault(name, make())


@contextmanager
def change() -> Iterator[Visit]:
    """The changes in this block are made together, or not at all if the run has been overtaken."""
    if _changing.get():
        yield visit()
        return
    end_if_overtaken()
    before, outer = scenario(), _changing.set(True)
    try:
        yield visit()
    finally:
        _changing.reset(outer)
    if scenario() is not before:
        write_url()  # now, so that a link copied beside a new number opens that number


def end_if_overtaken() -> None:
    """Streamlit ends an overtaken run at its next use of the session's state."""
    st.session_state.get("visit")


def component_state(key: str, name: str) -> Any:
    """What the component of that key last set under `name`. It comes from a browser, so check it."""
    return (st.session_state.get(key) or {}).get(name)


def new_component_state(key: str, name: str) -> dict[str, Any]:
    """`component_state`, once for each time that it was set, and otherwise empty."""
    state = component_state(key, name)
    taken: dict[tuple[str, str], object] = kept("component states", dict)
    if not isinstance(state, dict) or taken.get((key, name)) == state:
        return {}
    with change():
        taken[key, name] = state
        note_edit()
    return state


def note_edit() -> None:
    """The user has done something, so what this run changes is a step that they can take back."""
    visit().history.edited = True


def on_click(action: Callable[..., object], *args: Any) -> Callable[[], None]:
    """A button's callback. It only queues `action`, which so outlasts a run that is overtaken."""
    return partial(visit().clicks.append, partial(action, *args))


def perform_clicks() -> None:
    while visit().clicks:
        with change() as current:
            current.history.edited = True
            try:
                current.clicks.popleft()()
            except InputError as error:
                current.notice = str(error)


def update(**changes: Any) -> Scenario:
    """Change fields of the scenario. A drawing takes `redraw`."""
    if changes.keys() & {"drawing", "chip"}:
        raise ValueError("The painter would not follow this change. Use redraw.")
    with change() as current:
        current.update(**changes)
    return current.scenario


def redraw(**changes: Any) -> None:
    """Change fields of the scenario in a way that replaces a painter's drawing, as one undo step."""
    with change() as current:
        current.redraw(**changes)


def open_scenario(opened: Scenario) -> None:
    with change() as current:
        current.open(opened)


def open_in_painter(opened: Scenario) -> None:
    """`opened` is the visitor's scenario with another design."""
    before = scenario()
    with change():
        open_scenario(opened)
        if before.design not in (opened.design, opening_example().design, *opened.pinned):
            notify_replaced("This has taken the place of your design.")
    st.switch_page("paint.py")


def notify(notice: str) -> None:
    with change() as current:
        current.notice = notice


def notify_replaced(notice: str) -> None:
    with change() as current:
        current.notice = current.notice_of_replacing = notice


def keep_file(data: bytes) -> str:
    """Put a user's file into the scenario. It stays for as long as a setting holds the digest returned."""
    check_limit("bytes", len(data), f"The file has {len(data):,} bytes")
    key = digest(data)
    update(files=scenario().without_unused_files().files | {key: data})
    return key


def settings(model: type[S]) -> S:
    """A page's own part of the scenario. What a link got wrong in it is dropped, with a notice."""
    stored = scenario().pages.get(model.page, {})
    try:
        read = model.model_validate(stored)
        notice = unknown_keys_notice(stored, read, "This page's part of the scenario")
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))[:80] or "all of them"
        read = model()
        notice = f"The link's settings for this page are damaged ({place}), so it shows its defaults."
    if notice:
        with change():
            notify(notice)
            save(read)
    return read


def save(chosen: S) -> S:
    """The one way in which a page stores its settings."""
    update(pages=scenario().pages | {chosen.page: chosen.model_dump(mode="json")})
    return chosen


def write_url() -> None:
    """Streamlit clears the URL on a page switch, so this is called on every run."""
    wanted = visit().query_of(visit().link)
    # A request tells what the URL was as it left the browser, and a later one may still be on its way there.
    if not st.query_params.to_dict() == wanted == visit().query:
        st.query_params.from_dict(wanted)
        visit().query = wanted
