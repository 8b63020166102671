"""The cache of compiled circuits saves time, and can cost nothing but time."""

import os
from dataclasses import replace

import pytest

import mxcore
from mxcore.circuits.sources import Upload
from mxcore.compiling import cache
from mxcore.compiling.compile import cached_circuit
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
