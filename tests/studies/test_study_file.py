import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mxcore import InputError, Timing
from mxcore.studies.cases import PUBLIC_CASES, check_size, plan_study
from mxcore.studies.presets import PRESETS, SIZES, preset_study
from mxcore.studies.published import published_medians
from mxcore.studies.study import changed_study, make_study, parse_counts, parse_study
from tests.helpers import ROOT, ROUTED

GHZ = {"circuits": ["mqt:ghz"]}


def keys_of(**keys):
    return [case.key for case in plan_study(make_study(GHZ | keys)).cases]


def some(values):
    return st.lists(values, min_size=1, max_size=2)


studies = st.fixed_dictionaries(
    {"circuits": some(st.sampled_from(["mqt:ghz", "random:5", "mqt:qft:3"]))},
    optional={
        "title": st.text(max_size=8),
        "devices": some(st.sampled_from(["grid:2x2", "grid:1x3"])),
        "k": some(st.integers(1, 9)),
        "schedulers": some(st.sampled_from(["fast", "paper"])),
        "seeds": st.integers(1, 3) | some(st.integers(0, 9)),
        "driven_rz": st.booleans(),
        "times": st.fixed_dictionaries({"t2q_ns": some(st.floats(1, 99)), "tsw_ns": some(st.floats(3, 9))}),
    },
)


@settings(max_examples=30)
@given(studies)
def test_a_study_survives_its_file_and_lists_as_many_cases_as_it_counts(keys):
    study = make_study(keys)
    assert make_study(parse_study(study.to_toml().encode())) == study
    plan = plan_study(study)
    assert len({case.key for case in plan.cases}) == len(plan.cases) == study.case_count
    assert len(plan.work) == study.compilation_count


def test_the_frozen_study_file_opens_whole():
    study = make_study(parse_study((ROOT / "tests/data/formats/study-v1.toml").read_bytes()))
    assert (study.title, study.devices, study.seeds) == ("Every key", ("grid:2x2", "grid:2x3"), (0, 7))
    assert [study.circuits_on(device) for device in study.devices] == [
        ("mqt:ghz", "random:20"),
        ("mqt:qft:5",),
    ]
    assert [study.k_on(device) for device in study.devices] == [(2, 4), (3,)]
    assert (study.strategies, study.schedulers) == (("trivial", "checkerboard"), ("paper", "fast"))
    assert (study.routed, study.cross_resonance, study.driven_rz) == (False, False, True)
    assert study.timings() == [
        Timing(driven_rz=True),
        Timing(t1q_ns=25, t2q_ns=40, tsw_ns=10, measure_ns=600, reset_ns=160, driven_rz=True),
        Timing(t1q_ns=25, t2q_ns=200, tsw_ns=10, measure_ns=600, reset_ns=160, driven_rz=True),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("version = 4", "Update mxcore"),
        ("version = 'one'", "version"),
        ("k = [2]", "no circuit"),
        ("circuit = 'mqt:ghz'", "Did you mean circuits"),
        ("circuits = []", "circuits"),
        ("circuits = [3]", "'3' is not the name"),
        ("circuits = 'mqt:ghz'\nk = [0]", "k must be"),
        ("circuits = 'mqt:ghz'\nk = 2.5", "k must be"),
        ("circuits = 'mqt:ghz'\nseeds = 0", "number of seeds"),
        ("circuits = 'mqt:ghz'\nseeds = 99999999999", "number of seeds"),
        ("circuits = 'mqt:ghz'\nschedulers = 'quick'", "Unknown scheduler"),
        ("circuits = 'mqt:ghz'\nrouted = 'perhaps'", "routed"),
        ("circuits = 'mqt:ghz'\ntimes = 3", "times"),
        ("circuits = 'mqt:ghz'\n[times]\ntsw_ns = -1", "negative"),
        ("circuits = 'mqt:ghz'\n[times]\ntsw_ns = nan", "switch time"),
        ("circuits = 'mqt:ghz'\n[per_device.eagle]\nk = 2", "per_device"),
        ("circuits = [", "not valid TOML"),
    ],
)
def test_a_bad_study_names_its_fault(text, cause):
    with pytest.raises(InputError, match=cause):
        make_study(parse_study(text.encode()))


def test_counts_take_ranges():
    assert parse_counts("2, 4,8-10", "k") == [2, 4, 8, 9, 10]
    for text in ("two", "5-3", "1-999999999"):
        with pytest.raises(InputError):
            parse_counts(text, "k")


def test_flags_win_on_every_device_and_in_every_set_of_times():
    keys = preset_study("algorithms", "full").to_dict() | {"times": [{"t1q_ns": 5}, {"tsw_ns": 1}]}
    study = changed_study(keys, {"devices": ["eagle"], "k": [7]}, {"tsw_ns": ["3"]})
    assert (study.k_on("eagle"), len(study.circuits_on("eagle"))) == ((7,), 27)
    assert study.timings() == [Timing(t1q_ns=5, tsw_ns=3), Timing(tsw_ns=3)]


def test_keys_follow_content_and_not_spelling(tmp_path):
    assert keys_of() == keys_of(circuits="mqt:ghz:25", devices="GRID:5×5", times={"t2q_ns": "0.2 us"})
    changes = [
        {},
        {"k": 5},
        {"seeds": [1]},
        {"strategies": "random"},
        {"schedulers": "best"},
        {"routed": True},
    ]
    changes += [
        {"times": {"tsw_ns": 3}},
        {"driven_rz": True},
        {"devices": "grid:1x25"},
        {"optimization_level": 0},
    ]
    assert len({keys_of(**change)[0] for change in changes}) == len(changes)
    original, copy = ROUTED / "qft_3x3.qasm", tmp_path / "copy.qasm"
    copy.write_bytes(original.read_bytes())
    assert keys_of(circuits=str(copy)) == keys_of(circuits=str(original))
    copy.write_bytes(original.read_bytes() + b"\nh q[0];\n")
    assert keys_of(circuits=str(copy)) != keys_of(circuits=str(original))


def test_a_public_server_reads_no_files_and_bounds_the_work(monkeypatch, tmp_path):
    chip = tmp_path / "chip.csv"
    chip.write_text("0,1\n1,2\n")
    circuit = str(ROUTED / "qft_3x3.qasm")
    assert keys_of(devices=str(chip))
    monkeypatch.setenv("MXCORE_PUBLIC", "1")
    for keys, cause in [
        ({"circuits": ["mqt:ghz", circuit]}, "reads no files"),
        ({"per_device": {"grid:5x5": {"circuits": circuit}}}, "reads no files"),
        ({"devices": str(chip)}, "Unknown device"),
        ({"k": list(range(1, PUBLIC_CASES + 2))}, "up to 3,000 cases"),
        ({"seeds": 151}, "150 compiled"),
        ({"times": dict.fromkeys(("t1q_ns", "t2q_ns", "tsw_ns"), range(5000))}, "up to 3,000 cases"),
    ]:
        with pytest.raises(InputError, match=cause):
            keys_of(**keys)
    for name in PRESETS:
        check_size(preset_study(name))


@pytest.mark.parametrize("size", SIZES)
def test_every_circuit_of_a_preset_fits_its_chips(size):
    for name in PRESETS:
        assert not plan_study(preset_study(name, size).model_copy(update={"seeds": (0,)})).refused


def test_the_full_presets_hold_exactly_the_published_cases():
    listed = {
        (device, circuit, k)
        for study in (preset_study("algorithms", "full"), preset_study("gate-count", "full"))
        for device in study.devices
        for circuit in study.circuits_on(device)
        for k in study.k_on(device)
    }
    assert listed == set(published_medians()[["device", "circuit", "k"]].itertuples(index=False, name=None))
