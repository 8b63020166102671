import io
import json
import os
import urllib.request

import psutil
import pytest
from playwright.sync_api import expect
from qiskit import QuantumCircuit, qpy

from mxcore.cli.health import health_problem
from mxcore.ui.scenario import Chip, CircuitChoice, Scenario, digest
from tests.browser.driver import free_port
from tests.browser.proxy import nginx_path, reverse_proxy

SLOW = Scenario(chip=Chip(name="grid:11x11"), circuit=CircuitChoice(name="random:100000"))


def with_file(name, data, included=True):
    files = {digest(data): data} if included else {}
    return Scenario(circuit=CircuitChoice(name=name, file=digest(data)), files=files)


def alert(tab):
    return tab.page.locator("[data-testid=stMain] [role=alert]")


def test_killing_a_worker_costs_one_message_and_leaving_stops_the_work(public, visit):
    tab = visit(public.link(SLOW))
    expect(tab.page.get_by_text("Translating and routing")).to_be_visible()
    for worker in public.process.children():
        worker.kill()
    expect(alert(tab)).to_contain_text("died")
    tab.paint(0, 10)
    assert tab.saved().lines()[:12] == ["0"] * 11 + [""]

    tab.button("Try again").click()
    expect(tab.page.get_by_text("Translating and routing")).to_be_visible()
    workers = public.process.children()
    tab.choose("Algorithm", "GHZ state")
    expect(tab.tile("Lines saved")).to_have_text("10")
    assert tab.page.evaluate("mxcoreSocket.open")
    assert tab.download("Grouping (JSON)").startswith(b"{")
    assert psutil.wait_procs(workers, timeout=30)[0]


def test_the_server_listens_on_loopback_only(public):
    listening = [socket.laddr.ip for socket in public.process.net_connections() if socket.status == "LISTEN"]
    assert listening == ["127.0.0.1"]


def test_the_health_check_follows_the_port_and_the_base_path(public, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("STREAMLIT_SERVER_PORT", str(public.port))
    assert "did not answer ok" in health_problem()
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text('[server]\nbaseUrlPath = "lab/demo/"')
    assert health_problem() is None
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "/lab/demo/paint")
    assert "did not answer ok" in health_problem()
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "/lab/demo")
    assert health_problem() is None


def test_painting_and_downloads_work_behind_the_manuals_proxy(public, visit, tmp_path):
    if nginx_path() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No nginx: the proxy's test did not run.")
    sockets, answers = [], []

    def listen(socket):
        sockets.append(socket.url)
        if "/mxcore/socket/" in socket.url:
            socket.on("framereceived", lambda frame: answers.append(frame))

    port = free_port()
    proxied = f"127.0.0.1:{port}/lab/demo"
    with reverse_proxy(port, public.port, tmp_path):
        link = public.link(Scenario(chip=Chip(name="grid:2x2"), circuit=CircuitChoice(name="mqt:ghz")))
        link = link.replace(public.url, f"http://{proxied}")
        tab = visit(link, prepare=lambda page: page.on("websocket", listen))
        expect(tab.tile("Lines saved")).to_be_visible()
        tab.page.wait_for_function("window.mxcoreSocket?.open")
        tab.paint(0, 1, 3, 2)
        expect(tab.tile("Lines saved")).to_have_text("3")
        assert json.loads(tab.saved().download("Grouping (JSON)"))["groups"] == [[0, 1, 2, 3]]
        assert any(json.loads(answer).get("part") == "numbers" for answer in answers)
        assert all(url.startswith(f"ws://{proxied}/") for url in sockets)
        with urllib.request.urlopen(f"http://{proxied}/?s={'x' * 16_000}", timeout=30) as longest_link:
            assert longest_link.status == 200
        assert tab.problems() == []
        tab.close()  # while the proxy is up, or the page would report its lost connection


def test_qpy_is_refused(public, visit):
    file = io.BytesIO()
    qpy.dump(QuantumCircuit(1), file)
    expect(alert(visit(public.link(with_file("c.qpy", file.getvalue()))))).to_contain_text("QPY")


def test_knowing_the_digest_of_anothers_upload_shows_nothing(public, visit):
    secret = b'OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; cz q[0],q[1];'
    expect(visit(public.link(with_file("c.qasm", secret))).tile("Ratio")).to_have_text("1.000×")
    stranger = visit(public.link(with_file("c.qasm", secret, included=False)))
    expect(alert(stranger)).to_contain_text("Upload it again")
    expect(stranger.tile("Ratio")).to_have_count(0)
