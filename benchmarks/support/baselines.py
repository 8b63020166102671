"""Servers to measure beside the dashboard: a bare Streamlit page, and another checkout of mxcore."""

import base64
import os
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from mxcore.ui.scenario import Scenario
from tests.browser.driver import Server

BARE, OURS, OTHER = "One number, in plain Streamlit", "mxcore", "The other checkout"
NUMBER = "[data-figure], [data-testid=stMetricValue]"
_BARE_PAGE = """import streamlit as st

st.session_state["clicks"] = st.session_state.get("clicks", 0) + st.button("More")
st.metric("Clicks", st.session_state["clicks"])
"""


def first_version_link(scenario: Scenario) -> str:
    """One that any checkout opens."""
    keys = {"version", "chip", "circuit", "drawing", "scheduler", "compiler", "k"}
    text = scenario.but(version=1).model_dump_json(include=keys, exclude_none=True)
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


@contextmanager
def servers() -> Iterator[dict[str, Server]]:
    """`MXCORE_OTHER_CHECKOUT` may name a folder in which `make run` has been run, to judge a change."""
    with ExitStack() as stack:
        script = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "bare.py"
        script.write_text(_BARE_PAGE, encoding="utf-8")
        flags = ["--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
        bare = [sys.executable, "-m", "streamlit", "run", script, *flags]
        started = {
            BARE: stack.enter_context(Server(bare, port_flag="--server.port")),
            OURS: stack.enter_context(Server()),
        }
        if other := os.environ.get("MXCORE_OTHER_CHECKOUT"):
            command = [Path(other).resolve() / ".venv" / "bin" / "mxcore", "app"]
            started[OTHER] = stack.enter_context(Server(command, {"PYTHONPATH": ""}))
        yield started
