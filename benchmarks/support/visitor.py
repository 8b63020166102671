"""A visitor without a browser, who speaks on both sockets, so that a load test measures the server alone."""

import asyncio
import json
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any
from urllib.parse import parse_qs

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from mxcore.ui.links import link_of, read_link
from mxcore.ui.pages.paint.panel import PARTS
from mxcore.ui.scenario import Scenario

PATIENCE_SECONDS = 120


class Visitor:
    """Like a browser with both charts in view, it asks for a run whenever the server calls for one."""

    def __init__(self, page: ClientConnection, query: str) -> None:
        self.query = query
        self.errors: list[str] = []
        self.components: dict[str, dict[str, Any]] = {}
        self.answered_at: dict[str, float] = {}
        self.socket: ClientConnection
        self.numbers: dict[str, Any] = {}
        self._page, self._page_hash, self._running = page, "", False
        self._strokes: dict[str, Any] = {}
        self._news = asyncio.Event()

    @property
    def scenario(self) -> Scenario:
        """As the last run left it in the address bar."""
        return read_link(parse_qs(self.query)["s"][0])

    @property
    def painter(self) -> dict[str, Any]:
        return self.components["PaintPanel"]["painter"]

    @property
    def has_numbers(self) -> bool:
        return not self._running and "cost" in self.components["PaintPanel"]["parts"]["numbers"]

    @property
    def saved(self) -> bool:
        return not self._running and self.painter["taken"] >= self._strokes.get("revision", 0)

    async def until(self, holds: Any) -> None:
        async with asyncio.timeout(PATIENCE_SECONDS):
            while not holds():
                self._news.clear()
                await self._news.wait()

    async def paint(self, qubit: int, line: int) -> None:
        drawing = self._strokes.get("drawing", self.painter["drawing"])
        drawing["lines"][qubit] = line
        revision = self._strokes.get("revision", self.painter["taken"]) + 1
        self._strokes = {name: self.painter[name] for name in ("token", "sheet", "edition")}
        self._strokes |= {"revision": revision, "drawing": drawing}
        self.answered_at = {}
        await self._ask(PARTS[:1])

    async def _ask(self, parts: tuple[str, ...]) -> None:
        request = {"number": self._strokes["revision"], "strokes": self._strokes, "parts": parts}
        await self.socket.send(json.dumps(request))

    async def run(self) -> None:
        self._running = True
        request = {"query_string": self.query, "page_script_hash": self._page_hash}
        await self._page.send(BackMsg(rerun_script=request).SerializeToString())

    async def listen_to_page(self) -> None:
        async for data in self._page:
            message = ForwardMsg.FromString(data)
            match message.WhichOneof("type"):
                case "navigation":
                    self._page_hash = message.navigation.page_script_hash
                case "page_info_changed":
                    self.query = message.page_info_changed.query_string
                case "script_finished" if message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                    self._running = False
                    self._news.set()
                case "delta":
                    self._see(message.delta.new_element)

    async def listen_to_socket(self, socket: ClientConnection) -> None:
        async for text in socket:
            message = json.loads(text)
            if "run" in message:
                await self.run()
            elif message["number"] == self._strokes["revision"]:
                self.answered_at[message["part"]] = time.perf_counter()
                if message["part"] == "numbers":
                    self.numbers = message["content"]
                    await self._ask(PARTS[1:])
                if problem := message["content"].get("message"):
                    self.errors.append(problem["text"])
                self._news.set()

    def _see(self, element: Element) -> None:
        match element.WhichOneof("type"):
            case "bidi_component":
                name = element.bidi_component.component_name.removeprefix("mxcore_")
                if name in ("PaintPanel", "PageRuns"):
                    self.components[name] = json.loads(element.bidi_component.json)
            case "exception":
                self.errors.append(element.exception.message)
            case "alert" if element.alert.format == Alert.ERROR:
                self.errors.append(element.alert.body)


@asynccontextmanager
async def visiting(port: int, scenario: Scenario) -> AsyncIterator[Visitor]:
    options = {"origin": f"http://127.0.0.1:{port}", "open_timeout": PATIENCE_SECONDS}
    options |= {"max_size": None, "compression": None, "proxy": None}
    async with connect(
        f"ws://127.0.0.1:{port}/_stcore/stream", subprotocols=["streamlit"], **options
    ) as page:
        visitor = Visitor(page, f"s={link_of(scenario).code}")
        listening = [asyncio.create_task(visitor.listen_to_page())]
        try:
            await visitor.run()
            await visitor.until(lambda: "PageRuns" in visitor.components and visitor.saved)
            address = f"ws://127.0.0.1:{port}/{visitor.components['PageRuns']['address']}"
            async with connect(address, **options) as visitor.socket:
                listening.append(asyncio.create_task(visitor.listen_to_socket(visitor.socket)))
                await visitor.run()  # for the rest of the page
                await visitor.until(lambda: visitor.has_numbers)
                yield visitor
        finally:
            for task in listening:
                task.cancel()
