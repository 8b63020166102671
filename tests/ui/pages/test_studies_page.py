import io
import json
import threading
import tomllib

import pandas as pd
import pytest

import mxcore
from mxcore.memory_cache import MemoryCache
from mxcore.plots.studies.views import VIEWS
from mxcore.studies import background, measuring
from mxcore.studies.results import results_bytes
from mxcore.studies.saved import read_saved_results
from mxcore.studies.study import make_study
from mxcore.ui.pages.studies import settings
from mxcore.ui.scenario import Scenario, digest
from tests.crossbar.examples import qasm
from tests.helpers import ROOT

FORMATS = ROOT / "tests/data/formats"
SMALL = 'circuits = ["random:12"]\ndevices = "grid:2x2"\nk = [2, 4]\n'
OPEN = "A TOML study file, or results as CSV or Parquet"
RUN = "Run the study"


@pytest.fixture(autouse=True)
def quick_and_with_no_known_cases(monkeypatch):
    monkeypatch.setitem(VIEWS, "scaling", VIEWS["scaling"]._replace(panels=lambda _: iter(())))
    preset = make_study({"circuits": "random:5", "devices": "grid:1x2", "k": 2})
    monkeypatch.setattr(settings, "preset_study", lambda name, size: preset)
    monkeypatch.setattr(background, "_remembered", MemoryCache(1000))


def own(text=SMALL, files=(), **more):
    stored = {"preset": "own", "changed": text, **more}
    return Scenario(pages={"studies": stored}, files={digest(data): data for data in files})


def rows(page):
    return pd.read_csv(io.BytesIO(page.download("Results as CSV")[1]))


def study_file(page):
    return tomllib.loads(page.download("Study file")[1])


def test_a_sweep_and_its_pickers_outlive_a_preset_and_a_reload(open_page):
    page = open_page("studies", own(SMALL + "[[times]]\nt2q_ns = [40, 200]")).click(RUN)
    page.set("selectbox", "Two-qubit gate time", 200.0)
    mine = page.download("Results as CSV")
    assert mine[0] == "results-own.csv"

    page.set("radio", "Study", "scaling")
    assert set(rows(page)["circuit"]) == {"random:5"}
    assert "Results on show: Scaling in k (quick), 1 row." in page.text

    again = open_page(page).set("radio", "Study", "own")
    assert again.download("Results as CSV") == mine
    assert again.widget("selectbox", "Two-qubit gate time").value == 200
    assert RUN not in again.text


def test_neither_a_preset_nor_a_reload_ends_a_running_sweep(open_page, monkeypatch):
    go_on, measure = threading.Event(), measuring.measure_here

    def held_up(compilation, cases):
        assert compilation.source == "random:5" or go_on.wait(120)
        return measure(compilation, cases)

    monkeypatch.setattr(measuring, "measure_here", held_up)
    page = open_page("studies", own()).click(RUN, finish=False)
    job = page.visit.jobs.by_slot["study"]
    while job.value is None:
        assert not job.ended.wait(0.01)
    page.set("radio", "Study", "scaling", finish=False)
    assert not job.stop.is_set()
    assert "Your own sweep goes on" in page.app.get("progress")[-1].proto.text

    again = open_page(page, finish=False)
    page.visit.jobs.abandon()
    go_on.set()
    assert rows(again.run().set("radio", "Study", "own"))["k"].tolist() == [2, 4]


def test_a_changed_sweep_shows_its_known_cases_or_says_that_the_rows_are_earlier_ones(open_page):
    page = open_page("studies", own()).click(RUN).set("text_input", "Qubits per line, k", "3-4")
    assert (rows(page)["k"].tolist(), "1 of 2 cases" in page.text) == ([4], True)
    page.set("text_input", "Qubits per line, k", "3")
    assert rows(page)["k"].tolist() == [2, 4]
    assert "Your own sweep, before your last changes, 2 rows" in page.text


def test_a_chip_that_is_added_again_has_its_own_k(open_page):
    text = 'devices = ["grid:3x3", "grid:5x5"]\ncircuits = "random:9"\n[per_device."grid:5x5"]\nk = [5, 25]'
    page = open_page("studies", own(text)).set("multiselect", "Chips", ["grid:3x3"])
    assert "per_device" not in study_file(page)
    again = open_page(page).set("multiselect", "Chips", ["grid:3x3", "grid:5x5"])
    assert study_file(again)["per_device"] == {"grid:5x5": {"k": [5, 25]}}


def test_a_wrong_entry_holds_back_no_other_field(open_page):
    page = open_page("studies", own()).set("text_input", "Qubits per line, k", "some")
    page.set("multiselect", "Schedulers", []).set("text_input", "Switch times (ns)", "0.01 us")
    assert page.widget("button", RUN).disabled
    assert len(page.app.error) == 2
    stored = study_file(page)
    assert (stored["k"], stored["schedulers"], stored["times"]) == ([2, 4], ["fast"], [{"tsw_ns": [10]}])


def test_an_uploaded_circuit_runs_on_a_public_server_and_travels_in_the_link(open_page, monkeypatch):
    monkeypatch.setenv("MXCORE_PUBLIC", "1")
    page = open_page("studies", own())
    page.upload("A circuit for this study", "mine.qasm", qasm(2, "h 0; h 1; cx 0 1").encode()).click(RUN)
    table = rows(open_page(page))
    assert table["circuit"].tolist() == ["random:12"] * 2 + ["mine.qasm"] * 2
    assert table["qubits"].tolist() == [4, 4, 2, 2]


def test_an_upload_that_stayed_out_of_the_link_is_never_looked_for_on_the_server(open_page, tmp_path):
    path = tmp_path / "secret.qasm"
    path.write_text(qasm(2, "h 0"), encoding="utf-8")
    page = open_page("studies", own(f"circuits = [{json.dumps(str(path))}]", circuits={str(path): "0" * 32}))
    assert page.widget("button", RUN).disabled
    assert "Upload it again" in page.text


def test_a_link_alone_makes_the_server_read_no_file(monkeypatch):
    monkeypatch.setattr("mxcore.circuits.sources.read_file", pytest.fail)
    assert background.known_cases(background.StudyRequest(make_study({"circuits": "secret.qasm"}))) is None


def test_saved_results_open_travel_in_the_link_and_leave_the_sweep_alone(open_page):
    data = (FORMATS / "results-v2.csv").read_bytes()
    page = open_page(open_page("studies", own()).upload(OPEN, "night.csv", data))
    assert page.download("Results as CSV")[0] == "night.csv"
    assert rows(page)["ratio"].equals(pd.read_csv(io.BytesIO(data))["ratio"])
    assert page.set("pills", "View", "hardware").components("ChartView")
    assert study_file(page.click("Close the saved results"))["circuits"] == ["random:12"]


@pytest.mark.parametrize("sample", sorted(FORMATS.glob("results-*")), ids=lambda path: path.name)
def test_saved_results_of_every_version_are_read_in_both_formats(sample):
    frame = read_saved_results("any name", sample.read_bytes())
    assert frame["wiring_ratio"].min() >= 1
    for suffix in (".csv", ".parquet"):
        assert read_saved_results("again", results_bytes(frame, suffix))["ratio"].equals(frame["ratio"])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda frame: frame.assign(scheduler="fastest"), "Unknown scheduler"),
        (lambda frame: frame.assign(ratio=None), "ratio is missing"),
        (lambda frame: frame.assign(device=None), "no device"),
        (lambda frame: frame.drop(columns="k"), "with all its columns"),
        (lambda frame: frame.assign(format_version=99), "Update mxcore"),
        (lambda frame: frame[:0], "0 whole rows"),
        (lambda frame: pd.concat([frame] * 200), "from 1 to 3,000"),
    ],
)
def test_results_that_cannot_be_shown_are_refused_by_cause(spoil, cause, monkeypatch):
    monkeypatch.setenv("MXCORE_PUBLIC", "1")
    data = spoil(pd.read_csv(FORMATS / "results-v2.csv")).to_csv(index=False).encode()
    with pytest.raises(mxcore.InputError, match=cause):
        read_saved_results("r.csv", data)
