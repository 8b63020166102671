"""Where Stim and PyMatching have no wheels, they are not installed, and what needs them says so."""

import ast
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

import mxcore
from mxcore.design.mix import standard_mix
from mxcore.qec import decoding
from tests.helpers import ROOT


@pytest.fixture
def without_stim(monkeypatch):
    monkeypatch.setitem(sys.modules, "stim", None)
    decoding._with_decoder.cache_clear()


@pytest.mark.parametrize(
    ("system", "machine", "left_out"),
    [("linux", "aarch64", {"stim", "pymatching"}), ("linux", "x86_64", set()), ("darwin", "arm64", set())],
)
def test_they_are_left_out_on_linux_on_arm_alone(system, machine, left_out):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    platform = {"sys_platform": system, "platform_machine": machine}
    marked = (each for each in map(Requirement, listed) if each.marker)
    assert {each.name for each in marked if not each.marker.evaluate(platform)} == left_out


def test_only_the_reader_of_stim_files_imports_them_as_it_loads():
    importers = {
        file.parent.relative_to(ROOT).as_posix()
        for file in ROOT.glob("mxcore/**/*.py")
        if b"import stim" in (source := file.read_bytes()) or b"pymatching" in source
        for node in ast.parse(source).body
        if isinstance(node, ast.Import) and node.names[0].name in ("stim", "pymatching")
    }
    assert importers == {"mxcore/circuits/stim"}


def test_what_needs_stim_says_so(without_stim, tmp_path, caplog):
    (tmp_path / "code.stim").write_text("H 0\nCX 0 1\n")
    with pytest.raises(mxcore.InputError, match=r"code\.stim looks like a Stim file.*pip install stim"):
        mxcore.compile_circuit(tmp_path / "code.stim", "grid:1x2")
    with pytest.raises(mxcore.InputError, match="Sampling the logical error needs the package stim"):
        mxcore.simulate_memory(3, shots=2)
    assert len(standard_mix(mxcore.load_device("grid:5x5"))) == 4
    assert "no surface code" in caplog.text
