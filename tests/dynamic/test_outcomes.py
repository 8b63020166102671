"""Every stage and every export gives the source's outcomes, or refuses. None gives others."""

import warnings
from contextlib import suppress
from functools import cache

import pytest
from qiskit import qasm3, transpile
from qiskit.circuit import CONTROL_FLOW_OP_NAMES, BoxOp, BreakLoopOp, ContinueLoopOp
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap, PassManager

import mxcore
from tests.circuits.support import loaded, upload
from tests.dynamic.drawing import CONSTRUCTS, EXACT, INPUTS, Drawing
from tests.dynamic.simulator import distance, outcomes

TARGET = GenericBackendV2(4, coupling_map=CouplingMap.from_line(4), control_flow=True, seed=1).target
for name, kind in (("box", BoxOp), ("break_loop", BreakLoopOp), ("continue_loop", ContinueLoopOp)):
    if name not in TARGET:
        TARGET.add_instruction(kind, name=name)
DEVICE = mxcore.load_device(TARGET)
ONE_LINE = mxcore.make_grouping(DEVICE, k=4)
STAGES = (
    {"layout_method": "mxcore", "routing_method": "mxcore"},
    {"routing_method": "mxcore"},
    {"layout_method": "mxcore"},
)


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr("mxcore.compiling.routing.compiler._LEAST_WORK", 1)
    monkeypatch.setattr("mxcore.compiling.routing.compiler._WORK_PER_OPERATION", 1)
    monkeypatch.setattr("mxcore.compiling.routing.search._ROUND", 2)


def names_in(circuit):
    names = set(circuit.count_ops())
    for instruction in circuit.data:
        for block in getattr(instruction.operation, "blocks", ()):
            names |= names_in(block)
    return names


def ways(source, turn):
    """Each way through mxcore, with options that change from turn to turn."""
    level, stages, waits = turn % 4, STAGES[turn % 3], ("delays", "switches")[turn // 2 % 2]
    compiler, scheduler = ("qiskit", "mxcore")[turn % 2], ("fast", "paper")[turn // 3 % 2]

    def scheduled(circuit, level=0, compiler="qiskit"):
        compiled = mxcore.compile_circuit(circuit, DEVICE, optimization_level=level, compiler=compiler)
        return mxcore.serialize(compiled, ONE_LINE, scheduler=scheduler)

    @cache
    def by_stages():
        return transpile(source, target=TARGET, optimization_level=level, seed_transpiler=turn, **stages)

    read = qasm3.loads if turn == 0 else lambda text: loaded(text).circuit  # Qiskit's reader is slow
    result = cache(lambda: scheduled(source, level, compiler))
    serializing = mxcore.SerializePass(DEVICE, ONE_LINE, scheduler=scheduler, waits=waits)
    found = {
        "stages": by_stages,
        "CompilePass": lambda: PassManager([mxcore.CompilePass(DEVICE, ONE_LINE)]).run(source),
        "SerializePass": lambda: PassManager([serializing]).run(by_stages()),
        "to_qiskit": lambda: result().to_qiskit(waits),
        "to_qasm3": lambda: read(result().to_qasm3(physical_qubits=turn % 3 == 0)),
    }
    with suppress(qasm3.QASM3ExporterError):  # Qiskit writes no unknown annotation, and no subroutine
        text = qasm3.dumps(source)
        found["from OpenQASM"] = lambda: scheduled(upload(text)).to_qiskit(waits)
    return found


def compare(construct, turn):
    """The ways that refused, or handed over to Qiskit."""
    source = Drawing(construct, turn).circuit
    inputs = INPUTS if source.num_input_vars or source.parameters else INPUTS[:1]
    expected, declined = [outcomes(source, values) for values in inputs], set()
    for way, run in ways(source, turn).items():
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                circuit = run()
            except mxcore.InputError:
                assert way != "stages"
                declined.add(way)
                continue
        if any("take over" in str(warning.message) for warning in caught):
            declined.add(way)
        for values, chances in zip(inputs, expected, strict=True):
            assert distance(outcomes(circuit, values), chances) < 1e-6, way
    return declined


@pytest.mark.parametrize("construct", CONSTRUCTS)
def test_outcomes_stay_the_same(construct):
    declined = compare(construct, CONSTRUCTS.index(construct))
    if construct in EXACT:
        assert declined <= ({"SerializePass"} if construct in ("switch_case", "for_loop") else set())


def test_every_kind_of_control_flow_is_drawn():
    drawn = set().union(*(names_in(Drawing(construct, 0).circuit) for construct in CONSTRUCTS))
    assert drawn >= {*CONTROL_FLOW_OP_NAMES, "store"}
