"""What surrounds every page: style, the link, notices, saving and opening, and the presentation view."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial, wraps
from typing import ParamSpec

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mxcore.paths import ASSETS
from mxcore.ui.links import FILES_IN_A_SCENARIO, read_scenario_file, scenario_file
from mxcore.ui.runtime import jobs, session, strokes
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.components import asset_text
from mxcore.ui.widgets.messages import guard, plain

P = ParamSpec("P")


@contextmanager
def around(title: str) -> Iterator[None]:
    with session.turn():
        strokes.take()
        session.perform_clicks()
        with _frame(title):
            yield


@contextmanager
def _frame(title: str) -> Iterator[None]:
    st.set_page_config(f"{title} · mxcore", str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"), icon_image=str(ASSETS / "icon.svg"), size="large")
    session.write_url()
    visit = session.visit()
    style = asset_text("page.css") + (asset_text("presentation.css") if visit.presenting else "")
    st.html(f"<style>{style}</style>")
    with st.container(key="slot-notice"):
        if visit.notice:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(plain(visit.notice), icon=":material/link_off:")
                st.button("Dismiss", on_click=session.on_click(session.notify, ""))
    with st.sidebar:
        share_menu = _scenario_buttons()
    jobs.begin_run()
    with st.container(), guard():
        yield
    session.write_url()  # again, since the page may have changed the scenario
    with share_menu:
        _share()
    if visit.presenting:
        st.button(
            "Leave the presentation view",
            type="tertiary",
            on_click=session.on_click(_present, False),
            shortcut="Esc",
        )
    jobs.end_run()


def fragment(draw: Callable[P, None]) -> Callable[P, None]:
    """Like `st.fragment`: a widget in `draw` runs only `draw` again."""

    @wraps(draw)
    def in_turn(*args: P.args, **options: P.kwargs) -> None:
        with nullcontext() if session.has_turn() else session.turn():
            draw(*args, **options)

    return st.fragment(in_turn)


def heading(title: str, lead: str) -> None:
    """A page's first lines: the question that it answers, and how to begin."""
    with st.container(gap=None):
        st.title(title, anchor=False)
        st.caption(lead)


def _present(on: bool) -> None:
    session.visit().presenting = on


def _scenario_buttons() -> DeltaGenerator:
    with st.container(horizontal=True):
        menu = st.popover("Share", icon=":material/share:", width="stretch")
        st.button(
            "Present",
            icon=":material/slideshow:",
            help="Hide the controls. Esc brings them back.",
            on_click=session.on_click(_present, True),
            width="stretch",
        )
    return menu


def _share() -> None:
    link = session.visit().link
    st.caption("This link, like the address bar, holds all that you have set up.")
    st.code(f"{st.context.url or ''}?s={link.code}", language=None, width=420)
    if not link.whole:
        st.warning(
            "A file of yours, or a pinned design, does not fit in a link. The scenario file holds all.",
            width=420,
        )
    save = partial(scenario_file, session.scenario())
    st.download_button(
        "Save scenario file", save, "scenario.mxcore.json", "application/json", on_click="ignore"
    )
    controls.upload(
        "Open a scenario file",
        lambda _, data: session.open_scenario(read_scenario_file(data)),
        key="scenario-file",
        times_the_limit=FILES_IN_A_SCENARIO,
    )
