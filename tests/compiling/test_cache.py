"""The cache of compiled circuits saves time, and can cost nothing but time."""

import io
import os
from dataclasses import fields, replace

import pytest
from qiskit import QuantumCircuit, qpy

import mxcore
from mxcore.circuits.sources import Upload
from mxcore.compiling import cache
from mxcore.compiling.compile import cached_circuit
from mxcore.hardware.device import Device
from tests.circuits.support import GRID, compiled, upload

TEXT = "qubit[3] q; bit c; h q[0]; cnot q[0], q[2]; c = measure q[0]; if (c) x q[2]; else delay[5ns] q[2];"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("MXCORE_CACHE_DIR", str(tmp_path))
    return tmp_path / "circuits"


def content(circuit):
    tables = (circuit.table, circuit.translated)
    layouts = circuit.initial_layout, circuit.final_layout
    return [(table.num_qubits, table.kind.tolist(), list(table)) for table in tables], circuit.notes, layouts


def test_a_cached_circuit_is_the_compiled_one_under_any_name_and_times(folder):
    assert cached_circuit(upload(TEXT), GRID) is None
    first = compiled(TEXT)
    slower = replace(GRID, timing=mxcore.Timing(t1q_ns=99).over(GRID.timing))
    again = cached_circuit(Upload("other.qasm", TEXT.encode()), slower)
    assert content(again) == content(first)
    assert (again.name, again.device) == ("other.qasm", slower)


def test_whatever_changes_the_result_changes_the_key(folder, monkeypatch):
    compiled(TEXT)
    assert cached_circuit(upload(TEXT + "h q;"), GRID) is None
    assert cached_circuit(upload(TEXT), GRID.without([5])) is None
    for options in ({"seed": 1}, {"optimization_level": 0}, {"routed": True}):
        assert cached_circuit(upload(TEXT), GRID, **options) is None
    monkeypatch.setitem(cache.library_versions(), "qiskit", "99")
    assert cached_circuit(upload(TEXT), GRID) is None


def test_a_damaged_entry_is_never_a_wrong_circuit(folder):
    expected = content(compiled(TEXT))
    (entry,) = folder.iterdir()
    good = entry.read_bytes()
    for position in range(0, len(good), 23):
        entry.write_bytes(good[:position] + bytes([good[position] ^ 1]) + good[position + 1 :])
        found = cached_circuit(upload(TEXT), GRID)
        assert found is None or content(found) == expected
    entry.write_bytes(good[:100])
    assert content(compiled(TEXT)) == expected
    assert cached_circuit(upload(TEXT), GRID) is not None


def test_an_unwritable_cache_only_costs_time(folder):
    folder.write_text("a file where the folder should be")
    assert content(compiled(TEXT)) == content(compiled(TEXT))


def test_past_its_limit_the_cache_drops_what_was_used_longest_ago(folder, monkeypatch):
    monkeypatch.setenv("MXCORE_MAX_CACHE_MB", "1")
    folder.mkdir()
    for age, name in enumerate(("newer", "older")):
        (folder / name).write_bytes(bytes(600_000))
        os.utime(folder / name, (1000 - age, 1000 - age))
    compiled(TEXT)
    assert [(folder / name).exists() for name in ("newer", "older")] == [True, False]
    assert cached_circuit(upload(TEXT), GRID) is not None


UNEVEN = replace(mxcore.load_device("grid:1x4"), gate_ns=(("cz", (0, 1), 40.0), ("rx", (0,), 7.0)), dt_ns=0.5)
CHIPS = {
    "own times": UNEVEN,
    "directed": replace(UNEVEN, directed=True, two_qubit_gates=("cz",)),
    "dead parts": replace(GRID, gate_ns=UNEVEN.gate_ns).without([5], [(1, 4)]),
    "a vendor's": mxcore.load_device("heron"),
}


def pair():
    circuit = QuantumCircuit(2)
    circuit.cz(0, 1)
    return circuit


def saved(circuit):
    file = io.BytesIO()
    qpy.dump(circuit, file)
    return upload(file.getvalue())


SOURCES = {
    "algorithm": ("mqt:ghz:3", False),
    "random": ("random:12:3", False),
    "layered": ("layered:2:0.5:0.5:3", False),
    "conditionals": (upload(TEXT), False),
    "placed": (upload("cz $0, $1;"), True),
    "placed and wide": (upload("qubit[200] q; cz q[0], q[1]; barrier q;"), True),
    "verbatim": (upload("#pragma braket verbatim\nbox { cz $0, $1; }"), False),
    "stim": (upload("CZ 0 1\nM 0\nCX rec[-1] 1"), False),
    "qiskit": (pair(), False),
    "placed qiskit": (pair(), True),
    "placed qpy": (saved(pair()), True),
}


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("kind", SOURCES)
def test_a_cached_result_equals_a_fresh_one(folder, kind, chip):
    (source, routed), device = SOURCES[kind], CHIPS[chip]
    fresh = mxcore.compile_circuit(source, device, routed=routed)
    cached = cached_circuit(source, device, routed=routed)
    assert content(cached) == content(fresh)
    grouping = mxcore.make_grouping(device, k=2)
    first, second = (mxcore.serialize(circuit, grouping) for circuit in (fresh, cached))
    assert first.to_dict() == second.to_dict()
    if routed:
        assert second.translated_ns == second.routed_ns


def outcome(text, device, routed):
    try:
        return content(compiled(text, device, routed=routed))
    except mxcore.InputError as error:
        return str(error)


@pytest.mark.parametrize(
    ("text", "routed", "before", "change"),
    [
        ("cz $1, $0;", True, {}, {"directed": True}),
        ("cz $1, $0;", True, {"directed": True, "two_way_couplers": ((0, 1),)}, {"two_way_couplers": ()}),
        ("delay[8dt] $0;", False, {}, {"dt_ns": 4.0}),
        ("delay[8dt] $0;", True, {}, {"dt_ns": None}),
        ("h $0;", False, {}, {"one_qubit_gates": ("rz", "sx", "x")}),
        ("cz $0, $1;", False, {}, {"two_qubit_gates": ("cx",)}),
        ("cz $0, $1;", True, {}, {"couplers": ((0, 2), (1, 2), (2, 3))}),
        ("cz $0, $1;", True, {}, {"dead_couplers": ((0, 1),)}),
        ("h $3;", True, {"couplers": ((0, 1),)}, {"dead_qubits": (3,)}),
        ("h $3;", True, {"couplers": ((0, 1),)}, {"num_qubits": 3}),
        ("h $3;", True, {"couplers": ((0, 1),)}, {"skipped_qubits": (3,)}),
    ],
)
def test_a_chip_that_compiles_otherwise_does_not_get_another_chips_circuit(
    folder, text, routed, before, change
):
    chip = replace(UNEVEN, **before)
    first = outcome(text, chip, routed)
    assert cached_circuit(upload(text), chip, routed=routed) is not None
    assert outcome(text, replace(chip, **change), routed) != first


def test_the_key_reads_every_field_of_the_chip_that_compiling_reads(folder, monkeypatch):
    names, read = {field.name for field in fields(Device)}, set()
    chips = [replace(CHIPS[chip]) for chip in ("own times", "directed") for _ in range(2)]

    def spy(self, name):
        read.add(name)
        return object.__getattribute__(self, name)

    monkeypatch.setattr(Device, "__getattribute__", spy)
    assert all(chip.routing_key for chip in chips[::2])
    keyed = read & names
    monkeypatch.setattr(Device, "routing_key", "the same for all")
    monkeypatch.setattr(Device, "__hash__", object.__hash__)  # Qiskit hashes a pass's arguments
    read.clear()
    for seed, chip in enumerate(chips[1::2]):
        for source, routed in SOURCES.values():
            mxcore.compile_circuit(source, chip, seed, routed=routed)
    assert {"directed", "dt_ns", "couplers"} <= read & names <= keyed | {"name"}  # which only errors quote


def test_direction_is_in_the_key_even_where_every_coupler_runs_both_ways():
    """Ties between two-qubit gates are broken by it."""
    assert replace(UNEVEN, directed=True, two_way_couplers=UNEVEN.couplers).routing_key != UNEVEN.routing_key
