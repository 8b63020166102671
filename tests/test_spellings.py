"""Figures and names as people type them, in flags, boxes and files."""

import json
import math

import pytest

import mxcore
from mxcore.options import options_of
from mxcore.studies.study import make_study
from mxcore.units import parse_count, parse_ratio
from mxcore.wiring.setup import FIGURES
from mxcore.wiring.setup_file import setup_from
from tests.helpers import ROUTED, command_here

OPTIONS = {**FIGURES, **options_of(mxcore.MemoryNoise), **options_of(mxcore.Heat)}
QFT = ROUTED / "qft_3x3.qasm", "--routed", "--device", "grid:3x3"


@pytest.mark.parametrize(
    ("name", "value", "texts"),
    [
        ("isolation_db", 30, ["-30", "−30 dB", "–30DB", "30 dBc"]),
        ("rejection_db", math.inf, ["inf", "-Inf dB", "∞"]),
        ("loss_db", 2, ["2db", "-2 dB", "2,0"]),
        ("margin", 0.8, ["80%", "80 %", "80 percent", ".8"]),
        ("max_leakage", 1e-4, ["0.01%", "100 ppm", "10^-4", "1 × 10⁻⁴", "1x10^-4", "1E−4"]),
        ("cryostat", "xld1000", ["XLD1000", "xld-1000", "Bluefors XLD1000sl"]),
        ("switch_stage", "4K", ["4 k"]),
        ("port_power_w", 25e-9, ["25e-9", "25 nanowatts", "0.025uW"]),
        ("port_power_w", 0.2, ["0.2 W", "200mW"]),
        ("drive_power_dbm", -60, ["-60", "-60dbm", "1 nW"]),
        ("move_energy_pj", 0.5, ["0.5pj", "500 fJ"]),
        ("bias_ma", 0.57, ["570uA"]),
        ("t1_us", 68, ["68us", "68 μs", "0.068ms", "68000 ns"]),
        ("two_qubit", 0.0033, ["0.33%"]),
        ("switch_uw", 0.2, ["0.2uW", "200 nW"]),
    ],
)
def test_a_figure_is_read_in_any_usual_spelling(name, value, texts):
    assert {OPTIONS[name].parse(text, "box") for text in texts} == {value}
    if name in FIGURES:
        assert {getattr(setup_from({name: text}), name) for text in texts} == {value}


@pytest.mark.parametrize(
    ("option", "text", "message"),
    [
        (OPTIONS["port_power_w"], "0.2", "would mean 200 mW. Write it with its unit"),
        (OPTIONS["cooling_w"].at("mixing_chamber"), "19", "would mean 19 W"),
        (OPTIONS["guard_mhz"], "0.1", "would mean 0.1 MHz"),
        (OPTIONS["plan_from_ghz"], "4800", "would mean 4800 GHz"),
        (OPTIONS["t1_us"], "68e-6", "with its unit"),
        (OPTIONS["margin"], "80", "write 80%"),
        (OPTIONS["isolation_db"], "30%", "not a number of dB"),
        (OPTIONS["isolation_db"], "30 dBm", "not a number of dB"),
        (OPTIONS["t1_us"], "68 MHz", "not a time"),
        (OPTIONS["drive_power_dbm"], "0 W", "box: "),
    ],
)
def test_a_doubtful_figure_is_refused(option, text, message):
    with pytest.raises(mxcore.InputError, match=message):
        option.parse(text, "box")


def test_in_a_file_the_key_names_the_unit():
    assert setup_from({"port_power_w": 0.2}) == setup_from({"port_power_w": "0.2"})
    assert setup_from({"isolation_db": -35, "attenuation_db": [0, -20, 0, "20db", 20]}).isolation_db == 35
    hardware = {"isolation_db": [-30, "40db"], "cryostat": "KIDE"}
    study = make_study({"circuits": "mqt:ghz", "schedulers": "Paper Plain", "hardware": hardware})
    assert (study.schedulers, study.hardware["isolation_db"]) == (("paper-plain",), [30, 40])


def test_ratios_and_counts():
    assert {parse_ratio(text, "") for text in ("1.05", "1.05×", "1,05 x", "x1.05", "5%", "+5 %")} == {1.05}
    assert {parse_count(text, "") for text in ("20000", "20 000", "20_000", "2e4", "20k", "0.02M")} == {
        20_000
    }
    for parse, text in (
        (parse_ratio, "5 dB"),
        (parse_count, "2.5"),
        (parse_count, "k"),
        (parse_count, "1e308M"),
    ):
        with pytest.raises(mxcore.InputError, match="flag: "):
            parse(text, "flag")


@pytest.mark.parametrize(
    ("command", "plain", "typed"),
    [
        (
            "bill",
            "--isolation 35 --loss 3 --margin 0.8 --max-leakage 1e-3 --cryostat kide --t1-us 99",
            "--isolation -35 --loss 3db --margin 80% --max-leakage 0.1% --cryostat KIDE --t1-us 99us",
        ),
        (
            "run",
            "--strategy clustered --time-limit 60",
            "--strategy Clustered --scheduler FAST --time-limit 1min",
        ),
        ("design", "--budget 1.05 --effort 0.01 --k 2", "--budget 1.05× --effort 0,01 --k 2"),
        ("pool", "--budget 1.5", "--budget 50%"),
    ],
)
def test_the_commands_take_them(command, plain, typed):
    first, second = (command_here(command, *QFT, *flags.split(), "--json") for flags in (plain, typed))
    assert json.loads(first.stdout) == json.loads(second.stdout)


def test_a_sweeps_flag_is_typed_too(tmp_path):
    done = command_here(
        "sweep", "--circuit", "mqt:ghz", "--port-power", "25nW,0.2", "--out", tmp_path / "r.csv"
    )
    assert "--port-power: '0.2' would mean 200 mW" in done.stderr
