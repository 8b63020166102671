"""All that our Python uses of Streamlit's private parts: running a visitor's page from the server's side.

The public way is a fragment that polls. With many visitors that costs more than their strokes, and a poll
that arrives as a run ends makes Streamlit drop the last elements of that run.
"""

from collections.abc import Callable

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx


def session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def rerun_when_idle(session_id: str, still_wanted: Callable[[], bool]) -> None:
    """Does nothing while the visitor is away, or their page is running, so it never interrupts a stroke."""
    if not runtime.exists():
        return
    if not (info := runtime.get_instance()._session_mgr.get_active_session_info(session_id)):
        return
    session = info.session

    def request() -> None:
        if session._scriptrunner is None and still_wanted():
            session.request_rerun(session._client_state)

    session._event_loop.call_soon_threadsafe(request)
