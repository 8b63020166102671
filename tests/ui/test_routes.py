"""The socket and the downloads, on a server of their own with no Streamlit."""

import json
import socket
import threading
import urllib.error
import urllib.request
from types import SimpleNamespace

import pytest
import uvicorn
from starlette.applications import Starlette
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from mxcore.errors import InputError
from mxcore.ui.runtime.visit import Download, Visit
from mxcore.ui.scenario import Scenario
from mxcore.ui.server.parts import ROUTES
from mxcore.ui.server.socket import MESSAGES_A_SECOND, MOST_AT_ONCE, MOST_CHARACTERS, Allowance

PATIENCE = 60
ORIGIN = "https://lab.example"


@pytest.fixture(scope="module")
def host():
    with socket.create_server(("127.0.0.1", 0)) as listening:
        server = uvicorn.Server(uvicorn.Config(Starlette(routes=ROUTES), log_level="error", log_config=None))
        thread = threading.Thread(target=server.run, args=([listening],), daemon=True)
        address = f"127.0.0.1:{listening.getsockname()[1]}"
        thread.start()
        yield address
        server.should_exit = True
        thread.join(PATIENCE)


@pytest.fixture
def visit():
    panel = SimpleNamespace(answer=lambda strokes, part: list(strokes.drawing.lines), is_urgent=bool)
    return Visit(Scenario(), origin=ORIGIN, panel=panel)


def opened(host, token, origin=ORIGIN, base=""):
    return connect(
        f"ws://{host}/{base}mxcore/socket/{token}", origin=origin, proxy=None, open_timeout=PATIENCE
    )


def request(number, parts=("numbers",), **more):
    strokes = {"token": "", "sheet": "", "edition": 0, "revision": number, "drawing": {"lines": [number]}}
    return json.dumps({"number": number, "strokes": strokes, "parts": parts, **more})


def answer(client):
    return json.loads(client.recv(PATIENCE))


def closing_code(client):
    with pytest.raises(ConnectionClosed) as closed:
        while True:
            client.recv(PATIENCE)
    return closed.value.rcvd.code


@pytest.mark.parametrize("base", ["", "lab/mxcore/"])
def test_each_part_is_answered_in_order_and_a_draft_is_not_kept(host, visit, base):
    with opened(host, visit.token, base=base) as client:
        client.send(request(1, ["numbers", "rings"]))
        assert [answer(client) for _ in "ab"] == [
            {"number": 1, "part": part, "content": [1]} for part in ("numbers", "rings")
        ]
        client.send(request(2, draft=True))
        assert answer(client)["content"] == [2]
    assert visit.strokes.revision == 1


def test_the_latest_drawing_wins(host, visit):
    priced, begun, go = [], threading.Event(), threading.Event()

    def slowly(strokes, part):
        begun.set()
        assert go.wait(PATIENCE)
        priced.append(strokes.revision)

    visit.panel.answer = slowly
    with opened(host, visit.token) as client:
        client.send(request(1, ["numbers", "rings"]))
        assert begun.wait(PATIENCE)
        for number in range(2, 10):
            client.send(request(number))
        while visit.strokes.revision < 9:
            assert client.ping().wait(PATIENCE)
        assert client.ping().wait(PATIENCE)
        go.set()
        assert answer(client)["number"] == 9
    assert priced == [1, 9]


@pytest.mark.parametrize(
    ("own_token", "origin"), [(False, ORIGIN), (True, "https://other.example"), (True, None), (True, "null")]
)
def test_only_the_visitors_own_page_may_connect(host, visit, own_token, origin):
    with pytest.raises(InvalidStatus, match="403"):
        opened(host, visit.token if own_token else "0" * 32, origin).__enter__()


def test_a_visit_has_one_socket(host, visit):
    with opened(host, visit.token) as first, opened(host, visit.token) as second:
        assert closing_code(first) == 1008
        second.send(request(1))
        assert answer(second)["number"] == 1


@pytest.mark.parametrize(
    ("message", "code"),
    [
        (" " * MOST_CHARACTERS + request(1), 1009),
        ("{", 1007),
        (b"bytes", 1007),
        (request(1, ["a"] * 9), 1007),
    ],
    ids=["too long", "cut short", "no text", "too many parts"],
)
def test_a_bad_message_closes_the_socket_and_changes_nothing(host, visit, message, code):
    with opened(host, visit.token) as client:
        client.send(message)
        assert closing_code(client) == code
    assert visit.strokes is None


def test_a_flood_closes_the_socket(host, visit, monkeypatch):
    monkeypatch.setattr("mxcore.ui.server.socket.MESSAGES_A_SECOND", 0)
    with opened(host, visit.token) as client:
        for number in range(MOST_AT_ONCE + 1):
            client.send(request(number))
        assert closing_code(client) == 1008
    assert visit.strokes.revision == MOST_AT_ONCE - 1


def test_the_allowance_comes_back_with_time_and_long_messages_use_more():
    steady, heavy = Allowance(0), Allowance(0)
    assert all(steady.spend(100, count / MESSAGES_A_SECOND) for count in range(10 * MOST_AT_ONCE))
    assert [heavy.spend(MOST_CHARACTERS, 1000) for _ in range(3)] == [True, True, False]


def fetch(host, token, key="file", base=""):
    try:
        with urllib.request.urlopen(
            f"http://{host}/{base}mxcore/download/{token}/{key}", timeout=PATIENCE
        ) as got:
            return got.status, got.read().decode()
    except urllib.error.HTTPError as refusal:
        return refusal.code, refusal.read().decode()


def test_a_file_is_made_at_the_click_for_its_own_visitor(host, visit):
    other, clicks = Visit(Scenario()), iter(["first µs", "second"])
    visit.downloads["file"] = Download("Save", "a.csv", lambda: next(clicks))
    assert fetch(host, visit.token) == (200, "first µs")
    assert fetch(host, visit.token, base="lab/") == (200, "second")
    assert [fetch(host, token)[0] for token in (other.token, "unknown")] == [404, 404]


@pytest.mark.parametrize(
    ("error", "status", "told"),
    [(InputError("No room."), 422, "No room."), (KeyError("secret"), 500, "wrong")],
)
def test_a_file_that_cannot_be_made_gives_a_sentence(host, visit, error, status, told):
    def fail():
        raise error

    visit.downloads["file"] = Download("Save", "a.csv", fail)
    code, text = fetch(host, visit.token)
    assert (code, told in text, "secret" in text) == (status, True, False)
