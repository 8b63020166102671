import json
import sys

import pytest

import mxcore
from mxcore.plots import findings, overhead
from mxcore.plots.chart import Chart
from mxcore.plots.saving import PICTURES
from tests.helpers import command_json

HOSTILE = "</script><b>$x$ & %{y}"


def scheduled(folder, gates, name="two.qasm", k=2):
    (folder / name).write_text(f'OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; {gates}')
    circuit = mxcore.compile_circuit(folder / name, "grid:1x2", routed=True)
    return mxcore.serialize(
        circuit, mxcore.make_grouping(circuit.device, k), mxcore.Timing(t1q_ns=20, tsw_ns=2)
    )


@pytest.fixture
def queue(tmp_path):
    """Two pulses of 20 ns and one switch of 2 ns: 42 ns in place of 20."""
    return scheduled(tmp_path, "rx(1) q[0]; rx(1) q[1];")


def test_findings_state_the_numbers_worked_by_hand(queue):
    told = {name: make(queue).finding for name, make in PICTURES.items()}
    assert told["timeline"] == "With 2 qubits on 1 drive line, the run takes 110 % longer"
    assert told["breakdown"].startswith("Sharing 1 drive line adds 110 % to the run, where the paper's")
    assert told["curve"].startswith("At 2 qubits per line, sharing adds 110 % by our fast scheduler and")
    assert told["waits"] == "Of the gates that need a line, 50.0 % wait for it, and none longer than 22 ns"
    assert told["loads"] == "The busiest line drives or switches for 100 % of the run"


def test_an_empty_circuit_has_every_picture_and_a_display(tmp_path):
    result = scheduled(tmp_path, "")
    assert all(make(result).finding for make in PICTURES.values())
    assert "the run takes no longer" in result._repr_html_()


def test_a_finding_is_worked_out_only_when_asked_for(queue, monkeypatch):
    asked = []
    monkeypatch.setattr(findings, "breakdown", lambda *_: asked.append(1) or "Found")
    chart = overhead.breakdown_chart(queue)
    assert chart.page_json
    assert not asked
    assert (chart.finding, chart.finding, asked) == ("Found", "Found", [1])
    assert Chart("Heading", {}, list, lambda: "").finding == "Heading"


def test_html_holds_its_library_and_keeps_a_title_as_text(queue, tmp_path):
    assert mxcore.save_picture(queue, tmp_path / "a.HTML", title=HOSTILE, style="dark") == HOSTILE
    page = (tmp_path / "a.HTML").read_text(encoding="utf-8")
    assert "default-src 'none'" in page
    assert "<script src" not in page
    assert HOSTILE[:12] not in page
    title, _ = json.JSONDecoder().raw_decode(page, page.rindex(r'"\u003cb\u003e'))
    assert title == "<b>&lt;/script&gt;&lt;b&gt;&#36;x&#36; &amp; %&#123;y}</b>"


def test_a_notebook_shows_the_numbers_and_keeps_names_as_text(tmp_path):
    shown = scheduled(tmp_path, "rx(1) q[0]; rx(1) q[1];", name="a&b'.qasm")._repr_html_()
    assert all(part in shown for part in ("2.100×", "22 ns", "a&amp;b&#x27;", "data:image/png"))
    assert "<script" not in shown


@pytest.mark.parametrize(
    ("file", "options", "cause"),
    [
        ("a.jpg", {}, "ending"),
        ("a.html", {"picture": "pie"}, "picture"),
        ("a.html", {"style": "neon"}, "style"),
        ("nowhere/a.html", {}, "Cannot write"),
        ("a.svg", {}, "pip install kaleido"),
    ],
)
def test_refusals_name_their_cause(queue, tmp_path, monkeypatch, file, options, cause):
    monkeypatch.setitem(sys.modules, "kaleido", None)
    with pytest.raises(mxcore.InputError, match=cause):
        mxcore.save_picture(queue, tmp_path / file, **options)


def test_the_command_saves_each_picture(queue, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = "run", "two.qasm", "--routed", "--device", "grid:1x2", "--k", 2
    assert command_json(*run, "--picture", "a.html", "--picture", "chip=b.html")["lines"] == 1
    titles = [
        (tmp_path / name).read_text(encoding="utf-8").split("<title>")[1][:18]
        for name in ("a.html", "b.html")
    ]
    assert titles == ["With 2 qubits on 1", "2 qubits on 1 driv"]
