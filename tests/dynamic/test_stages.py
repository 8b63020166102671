"""Our layout and routing stages leave a circuit as Qiskit's own would, or hand it to those."""

import pytest
from qiskit import QuantumCircuit, QuantumRegister, transpile
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap, PassManager

import mxcore
from tests.dynamic.drawing import Drawing
from tests.dynamic.test_outcomes import STAGES, TARGET, short_search  # noqa: F401

LINE = GenericBackendV2(5, ["cz", "sx", "x", "rz"], coupling_map=CouplingMap.from_line(5), seed=1)


def triangle(*registers):
    circuit = QuantumCircuit(*registers)
    for a, b in (0, 1), (1, 2), (0, 2):
        circuit.ry(0.3, a)
        circuit.cx(a, b)
    return circuit


@pytest.mark.parametrize(
    ("construct", "named"),
    [
        ("store", "a store"),
        ("copied_bit", "a store"),
        ("timed_box", "a box of stated length"),
        ("box", "a box"),
        ("less", "more than compare bits"),
        ("switch_of_several_values", "more than compare bits"),
        ("parameter", "free parameters"),
    ],
)
def test_what_the_compiler_would_lose_gets_qiskits_circuit_and_a_warning(construct, named):
    source, options = Drawing(construct, 0).circuit, {"target": TARGET, "seed_transpiler": 0}
    with pytest.warns(UserWarning, match=f"{named}.* Qiskit's own"):
        routed = transpile(source, **options, **STAGES[0])
    assert routed == transpile(source, **options)
    with pytest.raises(mxcore.InputError, match=named):
        PassManager([mxcore.CompilePass(TARGET)]).run(source)


def test_a_target_that_is_no_chip_is_handed_over():
    with pytest.warns(UserWarning, match="Qiskit's own"):
        routed = transpile(triangle(3), coupling_map=CouplingMap.from_line(3), **STAGES[0])
    assert {abs(a._index - b._index) for a, b in (i.qubits for i in routed.data if i.qubits[1:])} == {1}


def test_a_register_may_be_called_ancilla():
    source = triangle(QuantumRegister(1, "data"), QuantumRegister(2, "ancilla"))
    layout = transpile(source, LINE, layout_method="mxcore", optimization_level=1).layout
    assert (len(layout.initial_layout), len(set(layout.final_index_layout()))) == (5, 3)


@pytest.mark.parametrize("stages", STAGES)
def test_final_measurements_stay_final_with_no_barrier_but_the_users(stages):
    source = triangle(4, 4)
    source.barrier(0, 1, label="mine")
    source.measure(range(4), range(4))
    routed = transpile(source, LINE, optimization_level=1, seed_transpiler=1, **stages)
    assert [each.label for each in routed.data if each.name == "barrier"] == ["mine"]
    last_on = {qubit: each for each in routed.data for qubit in each.qubits}
    ends = [last_on[routed.qubits[end]] for end in routed.layout.final_index_layout()]
    assert [each.clbits for each in ends] == [(clbit,) for clbit in source.clbits]


def test_a_delay_keeps_its_dt_and_a_barrier_its_label():
    source = triangle(3)
    source.delay(161, 0)
    routed = transpile(source, LINE, **STAGES[0])
    assert [(i.params, i.operation.unit) for i in routed.data if i.name == "delay"] == [([161], "dt")]
    source.barrier(label="echo")
    source.x(0)
    with pytest.warns(UserWarning, match="a barrier with the label 'echo'"):
        assert "echo" in {each.label for each in transpile(source, LINE, **STAGES[0]).data}
