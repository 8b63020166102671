"""A visitor without a browser: speaks Streamlit's protocol, so that a load test measures the server alone."""

import asyncio
import json
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from urllib.parse import parse_qs

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from mxcore.ui.links import link_of, read_link
from mxcore.ui.scenario import Scenario

PATIENCE_SECONDS = 60
_FINISHED = ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY


class Visitor:
    def __init__(self, socket: ClientConnection, query: str) -> None:
        self.query = query
        self.errors: list[str] = []
        self.painter: dict = {}
        self.numbers_at = 0.0
        self._socket = socket
        self._painter_id = self._fragment_id = ""
        self._strokes: dict = {}
        self._page_hash = ""
        self._has_numbers = False
        self._ran = asyncio.Event()

    @property
    def scenario(self) -> Scenario:
        """As the address bar has it."""
        return read_link(parse_qs(self.query)["s"][0])

    @property
    def _up_to_date(self) -> bool:
        return self._has_numbers and self.painter["taken"] >= self._strokes.get("revision", 0)

    async def until_results(self) -> None:
        """Until a whole run of the page has shown numbers for the last stroke."""
        async with asyncio.timeout(PATIENCE_SECONDS):
            while True:
                await self._ran.wait()
                self._ran.clear()
                if self._up_to_date:
                    return

    async def paint(self, qubit: int, line: int) -> None:
        drawing = self._strokes.get("drawing", self.painter["drawing"])
        drawing["lines"][qubit] = line
        self._strokes = {name: self.painter[name] for name in ("token", "sheet", "edition")} | {
            "revision": self._strokes.get("revision", self.painter["taken"]) + 1,
            "drawing": drawing,
        }
        self.numbers_at = 0.0
        self._ran.clear()
        await self.rerun()

    async def rerun(self) -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.page_script_hash = self.query, self._page_hash
        if self._strokes:
            state.fragment_id, value = self._fragment_id, json.dumps({"strokes": self._strokes})
            state.widget_states.widgets.add(id=self._painter_id, json_value=value)
        await self._socket.send(message.SerializeToString())

    async def listen(self) -> None:
        async for data in self._socket:
            self._handle(ForwardMsg.FromString(data))

    def _handle(self, message: ForwardMsg) -> None:
        match message.WhichOneof("type"):
            case "new_session":  # sent as each run begins
                self._has_numbers = False
            case "navigation":
                self._page_hash = message.navigation.page_script_hash
            case "page_info_changed":
                self.query = message.page_info_changed.query_string
            case "script_finished" if message.script_finished in _FINISHED:
                self._ran.set()
            case "delta":
                self._see(message.delta.new_element, message.delta.fragment_id)

    def _see(self, element: Element, fragment_id: str) -> None:
        match element.WhichOneof("type"):
            case "bidi_component" if element.bidi_component.component_name == "mxcore_painter":
                self._painter_id, self._fragment_id = element.bidi_component.id, fragment_id
                self.painter = json.loads(element.bidi_component.json)
                # The numbers are sent just before the painter.
                if self._up_to_date:
                    self.numbers_at = self.numbers_at or time.perf_counter()
            case "metric":
                self._has_numbers = True
            case "exception":
                self.errors.append(element.exception.message)
            case "alert" if element.alert.format == Alert.ERROR:
                self.errors.append(element.alert.body)


@asynccontextmanager
async def visiting(port: int, scenario: Scenario) -> AsyncIterator[Visitor]:
    address, origin = f"ws://127.0.0.1:{port}/_stcore/stream", f"http://127.0.0.1:{port}"
    options = {"subprotocols": ["streamlit"], "max_size": None, "compression": None, "proxy": None}
    async with connect(address, origin=origin, open_timeout=PATIENCE_SECONDS, **options) as socket:
        visitor = Visitor(socket, f"s={link_of(scenario).code}")
        listening = asyncio.create_task(visitor.listen())
        try:
            await visitor.rerun()
            await visitor.until_results()
            yield visitor
        finally:
            listening.cancel()
