import json

import pytest
from typer.testing import CliRunner

import mxcore
from mxcore.cli.main import cli
from mxcore.studies import measuring
from mxcore.studies.cases import plan_study
from mxcore.studies.results import results_frame
from mxcore.studies.study import make_study
from mxcore.studies.summary import medians

TIMING = mxcore.Timing(t2q_ns=40)


def by_library(k):
    grouping = mxcore.make_grouping("grid:2x2", k)
    circuit = mxcore.compile_circuit(
        "mqt:qft", "grid:2x2", compiler="mxcore", grouping=grouping, timing=TIMING
    )
    return mxcore.serialize(circuit, grouping, TIMING)


@pytest.mark.parametrize("command", ["run", "bill"])
def test_a_command_prints_the_librarys_numbers(command):
    words = f"{command} mqt:qft --device grid:2x2 --k 4 --t2q 40 --compiler mxcore --json"
    printed, wanted = json.loads(CliRunner().invoke(cli, words.split()).stdout), by_library(4)
    assert (printed["compiler"], printed["unshared_ns"]) == ("mxcore", wanted.unshared_ns)
    assert printed["wiring_ratio"] == wanted.wiring_ratio > 1


def test_a_study_compiles_for_each_wiring():
    keys = {"circuits": "mqt:qft", "devices": "grid:2x2", "k": [1, 4], "times": {"t2q_ns": 40}}
    study = make_study(keys | {"compiler": "mxcore"})
    [(compilation, cases)] = plan_study(study).work
    outcomes = {case.key: measuring.measure_here(compilation, [case])[0] for case in cases}
    frame = results_frame(cases, outcomes)
    assert frame["serialized_ns"].tolist() == [by_library(k).serialized_ns for k in (1, 4)]
    assert medians(frame)["ratio"].tolist() == [1, by_library(4).wiring_ratio]
    assert study.compilation_count == 2
    assert outcomes.keys().isdisjoint(case.key for case in plan_study(make_study(keys)).cases)
