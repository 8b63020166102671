"""What surrounds every page: style, the link, notices, and the presentation view."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from mxcore.errors import InputError
from mxcore.paths import ASSETS
from mxcore.ui.runtime import addresses, session, strokes
from mxcore.ui.scenario import opening_example
from mxcore.ui.widgets import controls, sharing
from mxcore.ui.widgets.components import asset_text, component
from mxcore.ui.widgets.messages import guard, plain


@contextmanager
def around(title: str) -> Iterator[None]:
    with session.turn() as visit:
        visit.runs += 1
        visit.origin, visit.partial = st.context.headers.get("Origin"), False
        visit.jobs.begin_run()
        controls.begin_run()
        _take_input()
        st.set_page_config(f"{title} · mxcore", str(ASSETS / "icon.svg"), layout="wide")
        st.logo(str(ASSETS / "logo.svg"), icon_image=str(ASSETS / "icon.svg"), size="large")
        style = asset_text("page.css") + (asset_text("presentation.css") if visit.presenting else "")
        st.html(f"<style>{style}</style>")
        _read_chip()
        runs, notice = st.container(key="unseen-runs"), st.container(key="slot-notice")
        steps = st.sidebar.container(horizontal=True, wrap=False, width="content", key="steps")
        with st.sidebar.container(horizontal=True):
            share_menu = sharing.menu()
            help_text = "Hide the controls. Esc brings them back."
            present = session.on_click(_present, True)
            st.button(
                "Present", icon=":material/slideshow:", help=help_text, on_click=present, width="stretch"
            )
        with st.container(), guard():
            yield
        # Last, since the page may have changed the scenario.
        _tell_browser()
        sharing.fill(share_menu)
        _record_step(title)
        controls.show_upload_problems()
        with steps:
            _steps()
        with notice:
            _notice()
        if visit.presenting:
            leave = session.on_click(_present, False)
            st.button("Leave the presentation view", type="tertiary", on_click=leave, shortcut="Esc")
        controls.drop_unanswered_presses()
        with runs:
            _end_run(title)


def _record_step(page: str) -> None:
    """A notice that the user has seen goes once they do something else."""
    with session.change() as visit:
        notice, its_page = visit.kept.get("notice on show", ("", page))
        if visit.notice == notice and (visit.history.edited or page != its_page):
            visit.notice = ""
        visit.kept["notice on show"] = visit.notice, page
        visit.history.record(visit.scenario)


def _steps() -> None:
    visit = session.visit()
    for label, icon, what, steps, back in (
        ("Step back", "undo", "Take back the last change, on whichever page.", visit.history.past, True),
        ("Step forward", "redo", "Make that change again.", visit.history.future, False),
    ):
        step = session.on_click(visit.step, back)
        look: dict[str, Any] = {"icon": f":material/{icon}:", "key": f"step-{icon}", "type": "tertiary"}
        st.button(label, help=what, disabled=not steps, on_click=step, **look)


def _notice() -> None:
    visit = session.visit()
    if not visit.notice:
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if visit.notice == visit.notice_of_replacing:
            st.info(plain(visit.notice), icon=":material/swap_horiz:")
            st.button("Bring it back", type="primary", on_click=session.on_click(visit.step, True))
        else:
            st.warning(plain(visit.notice), icon=":material/warning:")
        st.button("Dismiss", on_click=session.on_click(session.notify, ""))


def _end_run(page: str) -> None:
    """The browser keeps the visitor's socket open, and starts the next run when that is called for."""
    with session.change() as visit:
        waiting = visit.jobs.end_run()
    data = {"address": addresses.SOCKET.format(token=visit.token), "runs": visit.runs, "page": page}
    data |= {"partial": visit.partial, "waiting": waiting, "busy": visit.jobs.busy}
    data["stored"] = session.component_state("runs", "store")
    component("PageRuns")(key="runs", data=data, on_run_change=lambda: None, on_store_change=lambda: None)


def top_first() -> bool:
    """Whether this run is to draw the top of the page alone, as a browser's first run does.

    Streamlit would load and lay out every widget before it showed a number.
    """
    visit = session.visit()
    visit.partial = visit.runs == 1 and visit.origin is not None and not _lacks_chip_file()
    return visit.partial


def heading(title: str, lead: str) -> None:
    """A page's first lines: the question that it answers, and how to begin."""
    with st.container(gap=None):
        st.title(title, anchor=False)
        st.caption(lead)


def _take_input() -> None:
    """Strokes come first, since a click that arrives with them most likely followed them."""
    strokes.take()
    session.perform_clicks()
    _tell_browser()


def _tell_browser() -> None:
    session.write_url()
    toasts = session.visit().toasts
    while toasts:
        st.toast(plain(toasts[0]), duration="long")
        toasts.popleft()


def _lacks_chip_file() -> bool:
    """Then the sidebar asks for it and ends the page, and results would only ask a second time."""
    scenario = session.scenario()
    return bool(scenario.chip.file) and scenario.chip.file not in scenario.files


def _read_chip() -> None:
    """A link's own chip is read here, where a visitor can be told and can walk away."""
    if session.scenario().chip.file in session.scenario().files:
        try:
            sharing.check_chip(session.scenario())
        except InputError as error:
            kept = session.scenario().with_design(opening_example().design)
            with session.change():
                session.open_scenario(kept)
                session.notify(f"This link's chip could not be opened, so you see another scenario. {error}")


def _present(on: bool) -> None:
    session.visit().presenting = on
