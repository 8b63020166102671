"""A second connection to a visitor's browser, on which a result overtakes the page that holds it.

Streamlit's front end renders the whole page several times for each run, which takes longer than the run.
So after a stroke, Streamlit's messages are held back until the browser has shown the preview. On a
first visit, they are held back after the top of the page, until the browser has shown that.
"""

import asyncio
import json
import secrets
from collections import deque
from contextlib import suppress
from typing import Any

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mxcore.ui.runtime import crowd

HEADER = "x-mxcore-channel"
"""Tells a run of the page which channel is its visitor's."""
MOST_HOLD_SECONDS = 0.4
MOST_FIRST_HOLD_SECONDS = 2.0
MOST_UNSENT = 8
_PATH = "previews/"
_FIRST_SIGHT_PATH = "first-sight/"


class Channel:
    """Goes with one of Streamlit's connections, and ends with it."""

    def __init__(self, send_page: Send, to_browser: bool) -> None:
        self.secret = secrets.token_hex(16)
        self.address = _PATH + self.secret
        """Relative to any page, so that it holds under a proxy's prefix too."""
        self.first_sight_address = _FIRST_SIGHT_PATH + self.secret
        """The first of Streamlit's messages that names it ends the top of the page."""
        self.top_to_come = to_browser  # a script would never say that it has shown anything
        self.number = 0
        """Rises with each result and each edit made in Python, whether or not anything went ahead."""
        self.edition: int | None = None
        """Of the last drawing that a run has sent."""
        self._loop = asyncio.get_running_loop()
        self._send_page = send_page
        self._held: deque[Message] = deque()
        self._hold: asyncio.Task[None] | None = None
        self._shown = asyncio.Event()
        self._unsent: asyncio.Queue[str] | None = None

    @property
    def wanted(self) -> bool:
        """A crowded server has no time to send anything twice."""
        return self._unsent is not None and not crowd.visitors.crowded

    def send(self, **parts: Any) -> None:
        """From any thread. What a slow browser cannot take is dropped, since the page brings it anyway."""
        self._loop.call_soon_threadsafe(self._offer, json.dumps({"number": self.number, **parts}))

    async def send_page(self, message: Message) -> None:
        ends_top = self.top_to_come and self.first_sight_address.encode() in (message.get("bytes") or b"")
        if ends_top:
            self.top_to_come = False
        if self._hold:
            return self._held.append(message)
        if ends_top:
            self._hold_for(MOST_FIRST_HOLD_SECONDS)
        return await self._send_page(message)

    def note_shown(self) -> None:
        self._shown.set()

    async def serve(self, receive: Receive, send: Send) -> None:
        """The browser says "hold" as it sends a stroke, and "shown" once it has drawn the preview."""
        unsent = self._unsent = asyncio.Queue(MOST_UNSENT)
        forwarding = asyncio.create_task(_forward(unsent, send))
        try:
            while (said := (await receive()).get("text")) in ("hold", "shown"):
                if said == "shown":
                    self.note_shown()
                elif self.wanted and not self._hold:
                    self._hold_for(MOST_HOLD_SECONDS)
        finally:
            forwarding.cancel()
            if self._unsent is unsent:
                self._unsent = None

    def _offer(self, text: str) -> None:
        if self._unsent is not None and not self._unsent.full():
            self._unsent.put_nowait(text)

    def _hold_for(self, most_seconds: float) -> None:
        self._shown.clear()
        self._hold = asyncio.create_task(self._release_when_shown(most_seconds))

    async def _release_when_shown(self, most_seconds: float) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._shown.wait(), most_seconds)
        with suppress(OSError, RuntimeError):  # the visitor has gone
            while self._held:
                await self._send_page(self._held.popleft())
        self._held.clear()
        self._hold = None


async def _forward(unsent: asyncio.Queue[str], send: Send) -> None:
    with suppress(OSError, RuntimeError):
        while True:
            await send({"type": "websocket.send", "text": await unsent.get()})


channels: dict[str, Channel] = {}


class PreviewChannels:
    """ASGI middleware."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "POST" and f"/{_FIRST_SIGHT_PATH}" in scope["path"]:
            if channel := channels.get(scope["path"].rpartition("/")[2]):
                channel.note_shown()
            return await Response(status_code=204)(scope, receive, send)
        if scope["type"] != "websocket":
            return await self._app(scope, receive, send)
        _, for_previews, secret = scope["path"].rpartition(f"/{_PATH}")
        if not for_previews:
            return await self._page(scope, receive, send)
        await receive()
        await send({"type": "websocket.accept"})
        if secret not in channels:
            return await send({"type": "websocket.close"})
        return await channels[secret].serve(receive, send)

    async def _page(self, scope: Scope, receive: Receive, send: Send) -> None:
        channel = Channel(send, Headers(scope=scope).get("user-agent", "").startswith("Mozilla/"))
        headers = [header for header in scope["headers"] if header[0] != HEADER.encode()]
        headers.append((HEADER.encode(), channel.secret.encode()))
        channels[channel.secret] = channel
        try:
            await self._app({**scope, "headers": headers}, receive, channel.send_page)
        finally:
            del channels[channel.secret]
