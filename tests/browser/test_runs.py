"""What a real server sends when runs follow each other closely."""

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from mxcore.ui.links import link_of
from mxcore.ui.scenario import Chip, CircuitChoice, Scenario
from tests.browser.driver import PATIENCE_MS

# Too large for the chip, so that no background work changes the page.
STILL = Scenario(chip=Chip(name="grid:2x2"), circuit=CircuitChoice(name="mqt:ghz:9"))


def ask_for_run(socket, **state):
    query = f"s={link_of(STILL).code}"
    socket.send(BackMsg(rerun_script={"query_string": query, **state}).SerializeToString())


def up_to(socket, kind):
    messages = []
    while not (messages and messages[-1].HasField(kind)):
        messages.append(ForwardMsg.FromString(socket.recv(PATIENCE_MS / 1000)))
    return messages


def test_a_page_that_is_reported_complete_has_its_painter_though_a_stroke_follows_at_once(server):
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    with connect(address, subprotocols=["streamlit"], max_size=None) as socket:
        last_places, fragment = [], None
        while len(last_places) < 15:
            ask_for_run(socket)
            while up_to(socket, "new_session")[-1].metadata.run.fragment_ids:
                pass
            if fragment:
                ask_for_run(socket, fragment_id=fragment)
            *parts, end = up_to(socket, "script_finished")
            if end.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                painted = [part for part in parts if part.delta.fragment_id]
                names = [part.delta.new_element.bidi_component.component_name for part in painted]
                assert "mxcore_painter" in names
                fragment = painted[0].delta.fragment_id
                last_places.append(tuple(painted[-1].metadata.delta_path))
    assert len(set(last_places)) == 1
