"""Run a visitor's page again from the server's side. This is all that we use of Streamlit's private parts.

The public way is a fragment that polls. With many visitors that costs more than their strokes, and a poll
that arrives as a run ends makes Streamlit drop the last elements of that run.
"""

from collections.abc import Callable

from streamlit import runtime


def is_connected(session_id: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(session_id)


def rerun_when_idle(session_id: str, still_wanted: Callable[[], bool]) -> None:
    """Does nothing while the page is running, so it never interrupts a stroke."""
    if not (info := runtime.get_instance()._session_mgr.get_active_session_info(session_id)):
        return
    session = info.session

    def request() -> None:
        if session._scriptrunner is None and still_wanted():
            session.request_rerun(session._client_state)

    session._event_loop.call_soon_threadsafe(request)
