"""Compiling for error, and around broken gates."""

import json

import pytest
from qiskit import QuantumCircuit

import mxcore
from mxcore.circuits.sources import resolve
from mxcore.studies import measuring
from mxcore.studies.cases import plan_study
from mxcore.studies.study import make_study
from tests.compiling.simulating import infidelity
from tests.hardware.calibrated import calibrated_fields, calibrated_grid
from tests.helpers import command_here, command_json

BROKEN = [(1, 2), (5, 6), (4, 8)]
CHIP = calibrated_grid(3, 4, broken=BROKEN)
GROUPING = mxcore.make_grouping(CHIP, 4, "checkerboard")
SETUP = mxcore.Setup(isolation_db=50)


def run(source, objective, chip=CHIP, grouping=GROUPING):
    how = {"grouping": grouping, "objective": objective, "setup": SETUP, "effort": 0.05}
    result = mxcore.serialize(mxcore.compile_circuit(source, chip, compiler="mxcore", **how), grouping)
    result.verify()
    return result


def error(result):
    return mxcore.hardware_bill(result, SETUP).to_dict()["error"]


def couplers_of(result):
    return {tuple(sorted(each.qubits)) for each in result.circuit.table if each.name == "cz"}


@pytest.mark.parametrize(("source", "gain"), [("mqt:ghz:5", 1.1), ("mqt:qft:5", 1.2), ("mqt:qaoa:12", 1)])
def test_error_is_lower_and_neither_objective_plays_a_broken_gate(source, gain):
    for_time, for_error = run(source, "time"), run(source, "error")
    assert error(for_time) > gain * error(for_error)
    for result in (for_time, for_error):
        assert couplers_of(result).isdisjoint(BROKEN) and not result.warning
        assert infidelity(resolve(source, CHIP, 0).load().circuit, result.circuit) < 1e-9


def test_a_bell_pair_goes_where_brute_force_puts_it():
    bell = QuantumCircuit(2)
    bell.h(0)
    bell.cx(0, 1)
    bell.measure_all()
    stated = {(name, site): error for name, site, error in CHIP.gate_errors}
    best = min(
        CHIP.couplers, key=lambda pair: 1.25 * stated["cz", pair] + sum(stated["measure", (q,)] for q in pair)
    )
    assert couplers_of(run(bell, "error")) == {best}


def test_a_circuit_that_fits_nowhere_else_plays_broken_gates_and_says_so():
    chain = calibrated_grid(1, 3, broken=[(1, 2)])
    alone = mxcore.make_grouping(chain, 1)
    assert not run("mqt:ghz:2", "error", chain, alone).warning
    result = run("mqt:ghz:3", "error", chain, alone)
    assert (
        result.notes[0] == "This run plays 1 broken gate, on the coupler 1–2. The circuit fits nowhere else."
    )


def test_only_our_compiler_compiles_for_error():
    with pytest.raises(mxcore.InputError, match="Only the mxcore compiler"):
        mxcore.compile_circuit("mqt:ghz:3", CHIP, objective="error")
    with pytest.raises(mxcore.InputError, match="Only the mxcore compiler"):
        make_study({"circuits": "mqt:ghz", "objective": "error"})
    with pytest.raises(mxcore.InputError, match="objective"):
        mxcore.compile_circuit("mqt:ghz:3", CHIP, compiler="mxcore", objective="speed")


@pytest.fixture
def chip_file(tmp_path):
    path = tmp_path / "chip.json"
    path.write_text(json.dumps(calibrated_fields(2, 3, 2, [(0, 1), (1, 4)])))
    return path


def test_the_library_the_commands_and_a_study_give_one_error(chip_file):
    chip, source = mxcore.load_device(chip_file), "mqt:ghz:4"
    grouping, setup = mxcore.make_grouping(chip, 3), mxcore.Setup(isolation_db=45)
    how = {"compiler": "mxcore", "objective": "error"}
    circuit = mxcore.compile_circuit(source, chip, grouping=grouping, setup=setup, **how)
    wanted = mxcore.hardware_bill(mxcore.serialize(circuit, grouping), setup).to_dict()
    flags = "--device", chip_file, "--k", 3, "--compiler", "mxcore", "--objective", "error"
    told = command_json("bill", source, *flags, "--isolation", 45)
    figures = "unshared_error", "error_rise", "worst_leakage"
    assert [told[key] for key in ("error", *figures)] == [wanted[key] for key in ("error", *figures)]
    study = {"circuits": source, "devices": str(chip_file), "k": 3, "hardware": {"isolation_db": 45}}
    (outcome,) = measuring.measure_here(*plan_study(make_study(study | how)).work[0])
    assert [outcome[key] for key in ("run_error", *figures)] == [wanted[key] for key in ("error", *figures)]


@pytest.mark.parametrize("words", [["run"], ["bill"], ["design", "--budget", 2, "--scheduler", "fast"]])
def test_each_command_speaks_of_broken_gates_before_anything_else(chip_file, words):
    done = command_here(*words, "mqt:qft:6", "--device", chip_file)
    assert done.stdout.startswith("Warning: This run plays") and done.stdout.count("This run plays") < 4
