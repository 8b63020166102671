import json

import pandas as pd
import pytest
from typer.testing import CliRunner

import mxcore
from mxcore.cli.main import cli
from mxcore.pool.schedule import schedule_pool
from tests.helpers import ROUTED, command_here, reference_circuit

HEADER = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'


def pool(*args):
    return CliRunner().invoke(cli, ["pool", *map(str, args)], catch_exceptions=False).stdout


def numbers(*args):
    return json.loads(pool(*args, "--json"))


def test_a_circuit_in_the_grids_gates_is_neither_optimised_nor_routed(tmp_path):
    path = tmp_path / "wide.qasm"
    path.write_text(
        HEADER + "qreg q[40]; h q[0]; h q[0]; rz(1) q[5]; rz(1) q[6]; rz(1) q[7]; cz q[0], q[39];"
    )
    found = numbers(path, "--channels", 2, "--scheduler", "static", "--schedule", tmp_path / "out.csv")
    assert (found["depth"], found["baseline_depth"], found["utilization"]) == (5, 4, 0.9)
    assert pd.read_csv(tmp_path / "out.csv")["start_slot"].tolist() == [0, 2, 0, 1, 1, 3]


def test_other_gates_are_translated_and_a_device_routes_them(tmp_path):
    path = tmp_path / "ring.qasm"
    path.write_text(HEADER + "qreg q[3]; h q[0]; ccx q[0], q[1], q[2];")
    assert set(schedule_pool(path, 2).circuit.table.names) <= {"rx", "ry", "rz", "h", "cz", "iswap"}
    assert (
        numbers(path, "--channels", 2)["depth"]
        < numbers(path, "--channels", 2, "--device", "grid:1x3")["depth"]
    )


@pytest.mark.parametrize(("name", "qubits"), [("mqt:ghz", 25), ("mqt:ghz:40", 40), ("random:900:30", 30)])
def test_a_name_needs_no_chip_to_fit(name, qubits):
    assert numbers(name, "--channels", 4)["qubits"] == qubits


def test_the_command_and_the_library_agree():
    flags = ROUTED / "qft_3x3.qasm", "--device", "grid:3x3", "--routed"
    assert numbers(*flags, "--channels", 4) == schedule_pool(reference_circuit("qft_3x3.qasm"), 4).to_dict()
    fewest = numbers(*flags, "--budget", 1.2)
    assert fewest["expansion"] <= 1.2 < numbers(*flags, "--channels", fewest["channels"] - 1)["expansion"]
    assert "some channels are always idle" in pool(*flags, "--channels", 10)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ((), "either --channels or --budget"),
        (("--channels", 1), "number of channels"),
        (("--channels", 2, "--routed"), "needs the --device"),
        (("--budget", 1.1, "--scheduler", "static"), "searches with the best"),
    ],
)
def test_bad_flags_are_refused(flags, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        pool("random:10", *flags)


def test_bad_input_ends_with_status_2():
    done = command_here("pool", "random:10", "--channels", 2, "--scheduler", "dinamic")
    assert (done.returncode, done.stdout) == (2, "")
    assert "Did you mean dynamic?" in done.stderr
