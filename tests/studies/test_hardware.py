"""Studies that price each schedule on several setups."""

import math

import pytest

import mxcore
from mxcore.plots.studies.views import VIEWS, Selection, offered_views
from mxcore.scheduling import serialize
from mxcore.studies import measuring
from mxcore.studies.cases import plan_study
from mxcore.studies.results import outcomes_of, read_results, results_bytes, results_frame
from mxcore.studies.study import make_study, parse_study
from tests.helpers import ROOT

FORMATS = ROOT / "tests/data/formats"
STUDY = make_study(parse_study((FORMATS / "study-v2.toml").read_bytes()))


def test_each_schedule_is_made_once_and_priced_as_by_the_library(monkeypatch, tmp_path):
    results, real = [], serialize.serialize

    def counting(*args, **options):
        results.append(real(*args, **options))
        return results[-1]

    monkeypatch.setattr(serialize, "serialize", counting)
    monkeypatch.setattr(measuring, "SLICE_SECONDS", math.inf)
    ((compilation, cases),) = plan_study(STUDY).work
    outcomes = dict(
        zip((case.key for case in cases), measuring.measure_here(compilation, cases), strict=True)
    )
    assert (len(outcomes), STUDY.case_count, len(results)) == (16, 16, 2)
    for case in cases:
        numbers = mxcore.hardware_bill(results[case.k == 6], case.setup).to_dict()
        assert all(
            outcomes[case.key][key] == numbers[key] for key in ("cables", "leakage_error", "fullest_share")
        )
    frame = results_frame(cases, outcomes)
    assert set(frame["fits"]) == {True, False}
    for suffix in (".csv", ".parquet"):
        (path := tmp_path / f"results{suffix}").write_bytes(results_bytes(frame, suffix))
        assert results_frame(cases, outcomes_of(read_results(path))).equals(frame)


def test_stored_results_open_and_no_view_pools_the_hardware():
    selection = Selection.of(read_results(FORMATS / "results-v2.csv"))
    assert offered_views(selection, "scaling") == ["scaling", "hardware"]
    times = selection.holding(VIEWS["scaling"], None)
    assert times.rows()[["k", "seeds"]].values.tolist() == [[2, 1], [6, 1]]
    held = selection.holding(VIEWS["hardware"], lambda column, values, _: values[-1])
    assert held.held == {"tones": 3}
    leakage, heat = (panel.chart.data for panel in VIEWS["hardware"].panels(held))
    by_isolation = leakage.pivot(index="k", columns="isolation_db", values="leakage_per_pulse")
    # Only filters leak past a perfect switch, and one line has none: that 0 has no place on the axis.
    assert by_isolation[30][6] > by_isolation[30][2] > by_isolation[math.inf][2]
    assert (len(leakage), len(heat), heat["port_power_w"].nunique()) == (3, 4, 2)


def test_the_file_is_written_in_the_oldest_version_that_holds_it():
    assert make_study(parse_study(STUDY.to_toml().encode())) == STUDY
    assert (STUDY.to_dict()["version"], make_study({"circuits": "mqt:ghz"}).to_dict()["version"]) == (2, 1)


@pytest.mark.parametrize(
    ("hardware", "message"),
    [
        ({"tones": [1, 0]}, "number of tones"),
        ({"tones": []}, "from 1 to 100 values of tones"),
        ({"isolation": 30}, "Did you mean isolation_db"),
        ({"ways": [2, 4]}, "number of ways"),
        ({"tones": [1, 9], "plan_from_ghz": 5, "plan_to_ghz": 5.5}, "do not fit"),
        (3, "a table of figures"),
    ],
)
def test_impossible_hardware_is_named(hardware, message):
    with pytest.raises(mxcore.InputError, match=message):
        make_study({"circuits": "mqt:ghz", "hardware": hardware})


def test_a_study_for_error_and_its_results_open_whole():
    study = make_study(parse_study((FORMATS / "study-v3.toml").read_bytes()))
    assert (study.objective, study.to_dict()["version"]) == ("error", 3)
    results = read_results(FORMATS / "results-v3.csv")
    assert set(results["objective"]) == {"error"} and results["error"].isna().all()
    rises = results["run_error"] / results["unshared_error"] - 1
    assert results["error_rise"].tolist() == pytest.approx(rises.tolist())
    held = Selection.of(results).holding(VIEWS["hardware"], lambda column, values, _: values[-1])
    leakage, errors, causes, _ = (panel.chart.data for panel in VIEWS["hardware"].panels(held))
    assert sorted(leakage["worst_leakage"]) == sorted(results["worst_leakage"])
    totals = causes.drop(columns="run").sum(axis=1).tolist()
    assert totals == pytest.approx(results.query("isolation_db == 30")["run_error"].tolist())
    assert sorted(errors["error_rise"]) == sorted(results["error_rise"])
