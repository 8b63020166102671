"""Sampling, the survey, the best distance and the command."""

import threading

import pytest
import stim

from mxcore import InputError
from mxcore.errors import Stopped
from mxcore.plots.qec.charts import cycle_chart, distance_chart, error_chart, suppression_chart
from mxcore.qec import sampling
from mxcore.qec.best_distance import best_distance
from mxcore.qec.memory import simulate_memory
from mxcore.qec.noise import MemoryNoise
from mxcore.qec.sampling import Sampler, SamplingEffort
from mxcore.qec.setup import MemorySetup
from mxcore.qec.survey import run_survey
from tests.helpers import command_here, command_json

QUICK = Sampler(SamplingEffort(failures=150, outcomes=8_000_000))
NOISELESS = MemoryNoise(0, 0, 0, 0, 1e12, 1e12)


@pytest.fixture(scope="module")
def survey():
    return run_survey(MemorySetup(), "trivial", QUICK, (3, 5, 7))


def errors(survey):
    return {(memory.distance, memory.cycle.grouping.k): memory.error for memory in survey.memories}


def test_distance_five_beats_three_without_sharing(survey):
    assert errors(survey)[5, 1].high < errors(survey)[3, 1].low
    assert survey.suppression[1].low > 1


def test_one_line_for_the_whole_chip_is_worse(survey):
    assert errors(survey)[7, 97].low > 10 * errors(survey)[7, 1].high
    assert survey.suppression[49].high < survey.suppression[1].low


def test_best_distance_grows_with_the_lines(survey):
    few, many = (best_distance(survey, lines, QUICK) for lines in (2, 2000))
    assert (few.best.distance, few.best.error.evidence) == (5, "sampled")
    assert all(candidate.cycle.grouping.lines <= 2 for candidate in few.candidates)
    assert (many.best.distance, many.best.error.evidence) == (25, "extrapolated")
    assert any("largest distance tried" in note for note in many.notes)


def test_charts_draw_the_surveys_numbers(survey):
    cycles, rates = cycle_chart(survey).figure.data[2], error_chart(survey).figure.data[2]
    assert (cycles.name, cycles.x[-1], cycles.y[-1]) == ("d = 7", 97, 5.238)
    assert list(rates.y) == [errors(survey)[7, k].value for k in rates.x]
    assert suppression_chart(survey).data["k"].tolist() == list(survey.suppression)
    chart = distance_chart(best_distance(survey, 50, QUICK))
    assert set(chart.data.query("distance > 7")["evidence"]) == {"extrapolated"}
    assert "Extrapolated" in [trace.name for trace in chart.figure.data]


def test_no_best_distance_without_failures():
    survey = run_survey(MemorySetup(noise=NOISELESS), "trivial", Sampler(SamplingEffort(shots=10)), (3, 5))
    assert not survey.suppression
    assert set(error_chart(survey).figure.data[0].marker.symbol) == {"triangle-down-open"}
    with pytest.raises(InputError, match="too rarely"):
        best_distance(survey, 4, QUICK)


def test_sampling_stops_at_enough_failures_and_follows_its_seed():
    shares = []
    first = simulate_memory(3, failures=200, progress=shares.append).tally
    assert 200 <= sum(first.failures) < 300
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert simulate_memory(3, failures=200).tally == first
    assert simulate_memory(3, failures=200, seed=1).tally != first


def test_no_failures_give_an_upper_limit_from_exactly_the_shots_asked_for():
    values = simulate_memory(3, noise=NOISELESS, shots=101).to_dict()
    assert (values["shots"], values["failures"], values["evidence"]) == (101, 0, "upper limit")
    assert values["logical_error_per_round"] > 0


def test_stopping_keeps_the_shots_so_far():
    stop = threading.Event()
    memory = simulate_memory(3, failures=10**6, progress=lambda _: stop.set(), stop=stop)
    assert 0 < sum(memory.tally.shots) < 10_000
    with pytest.raises(Stopped):
        simulate_memory(3, stop=stop)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"timing": 5}, "Timing"),
        ({"noise": 0.01}, "MemoryNoise"),
        ({"rounds": 1}, "rounds"),
        ({"strategy": "rol"}, "role"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        simulate_memory(3, **options)


def test_public_mode_bounds_the_work(monkeypatch):
    effort = SamplingEffort(shots=10**12)
    assert effort.most_shots(1000) == 10**12
    monkeypatch.setenv("MXCORE_PUBLIC", "1")
    assert effort.most_shots(1000) * 1000 == sampling._PUBLIC_OUTCOMES


def test_command_gives_the_librarys_numbers_and_circuit(tmp_path):
    (tmp_path / "lines.json").write_text("[[0, 1, 2, 3, 4, 5, 6, 7, 8], [9, 10, 11]]", encoding="utf-8")
    flags = ["--groups", tmp_path / "lines.json", "--shots", 3000, "--seed", 5, "--error-2q", 0.005]
    values = command_json("qec", "--distance", 3, *flags, "--echo", "--stim-z", tmp_path / "z.stim")
    memory = simulate_memory(
        3, groups=[range(9), [9, 10, 11]], shots=3000, seed=5, noise=MemoryNoise(two_qubit=0.005), echo=True
    )
    assert values.items() >= memory.to_dict().items()
    assert stim.Circuit.from_file(tmp_path / "z.stim") == stim.Circuit(memory.stim_circuit("Z"))


def test_command_reports_in_words():
    report = command_here("qec", "--distance", 3, "--k", 4, "--strategy", "role", "--shots", 500).stdout
    assert "978 ns" in report
    assert "95 % interval" in report


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--k 2", "--distance"),
        ("--distance 4", "odd"),
        ("--distance 3 --k 0", "qubits per line"),
        ("--distance 3 --shots 0", "shots"),
        ("--lines 4 --k 2", "--k"),
        ("--lines 2 --strategy role", "at least 3 lines"),
    ],
)
def test_command_names_the_cause_of_bad_input(flags, cause):
    done = command_here("qec", *flags.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr
