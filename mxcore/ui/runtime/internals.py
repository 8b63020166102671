"""All that our Python uses of Streamlit's private parts: runs, downloads and the front end's files.

The public way to start a run is a fragment that polls. With many visitors that costs more than their strokes.
"""

import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st
from streamlit import file_util, runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.download_data_util import convert_data_to_bytes_and_infer_mime
from streamlit.runtime.media_file_manager import MediaFileManager, MediaFileMetadata
from streamlit.runtime.media_file_storage import MediaFileKind, MediaFileStorage
from streamlit.runtime.scriptrunner import get_script_run_ctx

_POLL_SECONDS = 0.005
_MOST_SENDING_SECONDS = 2.0


def front_end_files() -> dict[str, Path]:
    """Streamlit's scripts, styles and fonts, by their address relative to a page."""
    folder = Path(file_util.get_static_dir())
    return {file.relative_to(folder).as_posix(): file for file in folder.glob("static/*/*")}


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


def keep_downloads() -> None:
    """Before the first visitor."""
    server = runtime.get_instance()
    server._media_file_mgr = _KeptDownloads(server.media_file_mgr._storage)


@dataclass
class _Download:
    make: Callable[[], Any]
    mimetype: str | None
    name: str | None
    id: str = field(default_factory=lambda: secrets.token_hex(16))
    last_file: str = ""


class _KeptDownloads(MediaFileManager):
    """A download button keeps its id and its last file for as long as its visitor stays.

    Streamlit gives it a new id in each run and forgets the old one, so a click during a run fails. And it
    deletes the file after two runs of anybody's page, which may be before the browser has fetched it.
    """

    def __init__(self, storage: MediaFileStorage) -> None:
        super().__init__(storage)
        self._downloads: WeakValueDictionary[str, _Download] = WeakValueDictionary()

    def add_deferred(
        self,
        data_callable: Callable[[], Any],
        mimetype: str | None,
        coordinates: str,
        file_name: str | None = None,
        *,
        element_id: str = "",
    ) -> str:
        by_button: dict[str, _Download] = st.session_state.setdefault("downloads", {})
        with self._lock:
            if element_id not in by_button:
                by_button[element_id] = _Download(data_callable, mimetype, file_name)
            download = by_button[element_id]
            download.make, download.mimetype, download.name = data_callable, mimetype, file_name
            self._downloads[download.id] = download
        return download.id

    def execute_deferred(self, file_id: str) -> str:
        download, kind = self._downloads[file_id], MediaFileKind.DOWNLOADABLE
        data, guessed = convert_data_to_bytes_and_infer_mime(
            download.make(), TypeError("Not a file's content.")
        )
        with self._lock:
            made = self._storage.load_and_get_id(data, download.mimetype or guessed, kind, download.name)
            download.last_file, self._file_metadata[made] = made, MediaFileMetadata(kind)
        return self._storage.get_url(made)

    def _get_inactive_file_ids(self) -> set[str]:
        return super()._get_inactive_file_ids() - {each.last_file for each in self._downloads.values()}
