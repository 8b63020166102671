"""What a real server sends when runs follow each other closely."""

import csv
import time
import urllib.request
from contextlib import contextmanager

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from mxcore.ui.links import link_of
from mxcore.ui.scenario import Chip, CircuitChoice, Scenario, digest
from tests.browser.driver import PATIENCE_MS

SMALL = Scenario(chip=Chip(name="grid:2x2"), circuit=CircuitChoice(name="mqt:ghz"), scheduler="fast")


class Stepper:
    """A visitor who reads the server's messages only when the test says so."""

    def __init__(self, socket, scenario):
        self.socket, self.query, self.session_id = socket, f"s={link_of(scenario).code}", ""

    def ask_for_run(self, **state):
        self.socket.send(BackMsg(rerun_script={"query_string": self.query, **state}).SerializeToString())

    def up_to(self, kind):
        messages = []
        while not (messages and messages[-1].HasField(kind)):
            messages.append(ForwardMsg.FromString(self.socket.recv(PATIENCE_MS / 1000)))
            self.session_id = messages[-1].new_session.initialize.session_id or self.session_id
        return messages

    def settle(self):
        """Runs the page until it waits for no background work, and gives its elements."""
        self.ask_for_run()
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while time.monotonic() < deadline:
            parts = self.up_to("script_finished")
            complete = parts[-1].script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
            if complete and not any("unseen-working" in part.delta.add_block.id for part in parts):
                return [part.delta.new_element for part in parts]
        raise TimeoutError("The page keeps running.")

    def grouping_button(self):
        buttons = {element.download_button.label: element.download_button for element in self.settle()}
        return buttons["Grouping (CSV)"]

    def click(self, button):
        request = {"session_id": self.session_id, "deferred_file": {"file_id": button.deferred_file_id}}
        self.socket.send(BackMsg(backend_operation_request=request).SerializeToString())
        answer = self.up_to("backend_operation_response")[-1].backend_operation_response
        assert not answer.error_msg
        return answer.deferred_file.url


@contextmanager
def stepping(server, scenario, agent="script"):
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    with connect(address, subprotocols=["streamlit"], max_size=None, user_agent_header=agent) as socket:
        yield Stepper(socket, scenario)


def lines_in(server, address):
    with urllib.request.urlopen(server.url + address, timeout=PATIENCE_MS / 1000) as file:
        return len({row["switch"] for row in csv.DictReader(file.read().decode("utf-8-sig").splitlines())})


def test_a_page_that_is_reported_complete_has_its_painter_though_a_stroke_follows_at_once(server):
    with stepping(server, SMALL) as visitor:
        visitor.settle()
        last_places, fragment = [], None
        while len(last_places) < 15:
            visitor.ask_for_run()
            while visitor.up_to("new_session")[-1].metadata.run.fragment_ids:
                pass
            if fragment:
                visitor.ask_for_run(fragment_id=fragment)
            *parts, end = visitor.up_to("script_finished")
            if end.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                painted = [part for part in parts if part.delta.fragment_id]
                names = [part.delta.new_element.bidi_component.component_name for part in painted]
                assert "mxcore_painter" in names
                fragment = painted[0].delta.fragment_id
                last_places.append(tuple(painted[-1].metadata.delta_path))
    assert len(set(last_places)) == 1


def test_a_first_run_sends_the_painter_before_the_boxes_and_only_it_waits_for_the_browser(server):
    with stepping(server, SMALL, agent="Mozilla/5.0") as visitor:
        visitor.ask_for_run()
        first = [part.delta.new_element for part in visitor.up_to("script_finished")]
        later = visitor.settle()
    names = [element.bidi_component.component_name or element.selectbox.label for element in first]
    assert names.index("mxcore_painter") < names.index("mxcore_first_sight") < names.index("Chip")
    assert "mxcore_first_sight" not in [element.bidi_component.component_name for element in later]


def test_a_first_run_begins_again_if_a_box_fits_the_link_to_its_chip(server):
    with stepping(server, SMALL.but(circuit=CircuitChoice(name="mqt:ghz:9"))) as visitor:
        visitor.ask_for_run()
        assert visitor.up_to("script_finished")[-1].script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
        assert not any(element.HasField("alert") for element in visitor.settle())


def test_a_link_without_its_chip_says_so_once(server):
    with stepping(server, Scenario(chip=Chip(name="mine.csv", file=digest(b"gone")))) as visitor:
        (alert,) = (element.alert for element in visitor.settle() if element.HasField("alert"))
    assert "Upload it again" in alert.body


def test_a_download_arrives_though_its_button_was_drawn_some_runs_ago(server):
    with stepping(server, SMALL.but(k=2).restarted()) as visitor:
        on_screen, *_ = (visitor.grouping_button() for _ in range(4))
        assert lines_in(server, visitor.click(on_screen)) == 2


def test_a_download_waits_for_its_browser_while_others_paint_and_each_gets_their_own(server):
    with (
        stepping(server, SMALL.but(k=2).restarted()) as visitor,
        stepping(server, SMALL.but(k=4).restarted()) as other,
    ):
        address = visitor.click(visitor.grouping_button())
        *_, theirs = (other.grouping_button() for _ in range(4))
        assert lines_in(server, address) == 2
        assert lines_in(server, other.click(theirs)) == 1


def test_no_message_relies_on_what_the_browser_held_when_it_asked(server):
    """By the time that the answer comes, the browser may have dropped it."""
    with stepping(server, SMALL) as visitor:
        visitor.settle()
        visitor.ask_for_run()
        held = [part.hash for part in visitor.up_to("script_finished")]
        visitor.ask_for_run(cached_message_hashes=held)
        parts = visitor.up_to("script_finished")
    assert any(part.delta.new_element.bidi_component.component_name == "mxcore_painter" for part in parts)
    assert not any(part.HasField("ref_hash") for part in parts)
