"""A visitor's socket: drawings come in, and their numbers and charts go out. See docs/architecture.md."""

import asyncio
import json
import time
from contextlib import suppress
from functools import partial
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError
from starlette import status
from starlette.websockets import WebSocket, WebSocketDisconnect

from mxcore.ui.runtime import session, stroke_queue
from mxcore.ui.runtime.sheets import Strokes
from mxcore.ui.runtime.visit import Visit, visits

MOST_CHARACTERS = 2_000_000
MESSAGES_A_SECOND, MOST_AT_ONCE = 150, 450
_CHARACTERS_A_MESSAGE = 10_000
"""A longer one counts as several."""


class _StrokeRequest(BaseModel):
    number: int
    strokes: Strokes
    draft: bool = False
    """The button is still down, so the drawing is priced but not kept."""
    parts: Annotated[list[Annotated[str, Field(max_length=20)]], Field(max_length=8)]
    """Of the answer, in the order wanted."""


class Allowance:
    """A token bucket."""

    def __init__(self, now: float) -> None:
        self._left, self._at = float(MOST_AT_ONCE), now

    def spend(self, characters: int, now: float) -> bool:
        self._left = min(self._left + (now - self._at) * MESSAGES_A_SECOND, MOST_AT_ONCE)
        self._left, self._at = self._left - max(1, characters / _CHARACTERS_A_MESSAGE), now
        return self._left >= 0


class Connection:
    """Lives on the server's event loop."""

    def __init__(self, visit: Visit, socket: WebSocket) -> None:
        self.visit = visit
        self.painted_at = -float("inf")
        self._socket = socket
        self._sending: dict[str, asyncio.Task[None]] = {}

    def ask_for_run(self) -> None:
        """Only a browser can start a run of its page."""
        self._replace("run", asyncio.create_task(self._send(json.dumps({"run": self.visit.runs}))))

    async def listen(self) -> int | None:
        """Until the browser leaves, or else the code to close with."""
        allowance = Allowance(time.monotonic())
        try:
            while (message := await self._socket.receive())["type"] == "websocket.receive":
                text = message.get("text") or ""
                if connections.get(self.visit.token) is not self:
                    return status.WS_1008_POLICY_VIOLATION
                if len(text) > MOST_CHARACTERS:
                    return status.WS_1009_MESSAGE_TOO_BIG
                if not allowance.spend(len(text), time.monotonic()):
                    return status.WS_1008_POLICY_VIOLATION
                self._take(_StrokeRequest.model_validate_json(text))
        except ValidationError:
            return status.WS_1007_INVALID_FRAME_PAYLOAD_DATA
        finally:
            for task in self._sending.values():
                task.cancel()
        return None

    async def close(self, code: int) -> None:
        with suppress(WebSocketDisconnect, RuntimeError):  # it has closed already
            await self._socket.close(code)

    def _take(self, request: _StrokeRequest) -> None:
        self.painted_at = time.monotonic()
        if not request.draft:
            self.visit.strokes = request.strokes
        self._replace("answer", asyncio.create_task(self._answer(request)))

    def _replace(self, kind: str, task: asyncio.Task[None]) -> None:
        """The latest wins, so a browser that reads nothing piles nothing up."""
        if kind in self._sending:
            self._sending[kind].cancel()
        self._sending[kind] = task

    async def _answer(self, request: _StrokeRequest) -> None:
        for part in request.parts:
            work = partial(self._part, request, part)
            urgent = not self.visit.panel or self.visit.panel.is_urgent(part)
            queued = stroke_queue.shared.submit(self.visit, work, urgent=urgent)
            await self._send(await asyncio.wrap_future(queued))

    def _part(self, request: _StrokeRequest, part: str) -> str:
        with session.reading(self.visit):
            content = self.visit.panel and self.visit.panel.answer(request.strokes, part)
        return json.dumps({"number": request.number, "part": part, "content": content})

    async def _send(self, text: str) -> None:
        with suppress(WebSocketDisconnect, RuntimeError):  # the visitor has gone
            await self._socket.send_text(text)


connections: dict[str, Connection] = {}
"""By the visit's token."""


async def serve(socket: WebSocket) -> None:
    """Only for the page that was given the token, and one socket at a time.

    Streamlit has vetted that page's origin, with whatever the host has told it of proxies.
    """
    visit = visits.get(socket.path_params["token"])
    if visit is None or socket.headers.get("origin") != visit.origin:
        return await socket.close(status.WS_1008_POLICY_VIOLATION)
    await socket.accept()
    earlier, own = connections.get(visit.token), Connection(visit, socket)
    connections[visit.token] = own
    try:
        if earlier:
            await earlier.close(status.WS_1008_POLICY_VIOLATION)
        code = await own.listen()
    finally:
        if connections.get(visit.token) is own:
            del connections[visit.token]
    return await own.close(code) if code else None
