"""All that our Python uses of Streamlit's private parts: starting and ending a visitor's runs.

The public way to start one is a fragment that polls. With many visitors that costs more than their strokes.
"""

import threading
import time
from collections.abc import Callable

from streamlit import runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx

_POLL_SECONDS = 0.005
_MOST_SENDING_SECONDS = 2.0


def session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def rerun_when_idle(session_id: str, still_wanted: Callable[[], bool]) -> None:
    """Does nothing while the visitor is away, or their page is running, so it never interrupts a stroke."""
    if not (session := _connected(session_id)):
        return

    def request() -> None:
        if session._scriptrunner is None and still_wanted():
            session.request_rerun(session._client_state)

    session._event_loop.call_soon_threadsafe(request)


def wait_until_sent() -> None:
    """At the end of a run of the whole page.

    A fragment's run that follows drops the fragment's unsent elements. The browser, told that the page is
    complete without them, would then take them down, and the painter with them.
    """
    if not (session := _connected(session_id())):
        return
    sent, deadline = threading.Event(), time.monotonic() + _MOST_SENDING_SECONDS

    def look() -> None:
        if session._browser_queue.is_empty():
            sent.set()
        elif time.monotonic() < deadline:
            session._event_loop.call_later(_POLL_SECONDS, look)

    session._event_loop.call_soon_threadsafe(look)
    sent.wait(_MOST_SENDING_SECONDS)


def _connected(session_id: str) -> AppSession | None:
    sessions = getattr(runtime.get_instance(), "_session_mgr", None) if runtime.exists() else None
    info = sessions and sessions.get_active_session_info(session_id)
    return info.session if info else None
