"""Small chips of our own, in the forms that vendors publish."""

import json

import networkx as nx


def figures(**values):
    return [{"name": name, "unit": unit, "value": value} for name, (value, unit) in values.items()]


def ibm_gate(name, qubits, ns, **more):
    return {"gate": name, "qubits": qubits, "parameters": figures(gate_length=(ns, "ns"), **more)}


IBM_CONF = {
    "backend_name": "lab",
    "n_qubits": 4,
    "basis_gates": ["ecr", "id", "rz", "sx", "x"],
    "coupling_map": [[1, 0], [1, 2], [2, 1], [2, 3], [0, 2]],
    "coords": [[1, 1], [2, 1], [2, 2], [3, 2]],
    "dt": 0.5,
    "hamiltonian": {"vars": {f"wq{q}": 31.41592653589793 for q in range(4)}},
}
BROKEN = {"operational": (0, "")}
IBM_PROPS = {
    "backend_name": "lab",
    "last_update_date": "2025-01-01",
    "qubits": [
        figures(
            T1=(100 + q, "µs"),
            T2=(0.08, "ms"),
            frequency=(4500 + 100 * q, "MHz"),
            readout_length=(1 + q, "us"),
        )
        + figures(**BROKEN) * (q == 3)
        for q in range(4)
    ],
    "gates": [
        *(ibm_gate(name, [q], 30 + q) for name in ("id", "sx", "x", "rx") for q in range(4)),
        *(ibm_gate("rz", [q], 0) for q in range(4)),
        ibm_gate("ecr", [1, 0], 500, gate_error=(1, "")),
        ibm_gate("ecr", [1, 2], 600),
        ibm_gate("ecr", [2, 1], 640),
        ibm_gate("ecr", [2, 3], 700),
        ibm_gate("ecr", [0, 2], 900, **BROKEN),
    ],
}
IBM_TABLE = """\
Qubit,T1 (us),T2 (us),Frequency (GHz),Readout length (ns),Single-qubit gate length (ns),CZ error ,Gate length (ns),Operational
0,200,150,4.9,1500,32,0_1:0.002,0_1:70,Yes
1,210,,5,1400,,1_0:0.002;1_2:0.003,1_0:70;1_2:80,Yes
2,190,160,5.1,1500,36,2_1:0.003,2_1:80,Yes
3,,,,,,,,No
"""  # noqa: E501


def operation(name, *sites, value=None):
    stated = [{"name": name, "value": value, "node_ids": None}] if value else []
    return {"name": name, "sites": [{"node_ids": site, "characteristics": stated} for site in sites]}


RIGETTI = {
    "name": "Lab-4",
    "architecture": {
        "nodes": [{"node_id": node} for node in (0, 1, 10, 11)],
        "edges": [{"node_ids": edge} for edge in ([0, 1], [1, 10], [10, 11], [0, 10])],
    },
    "instructions": [
        *(operation(name, [0], [1], [10]) for name in ("I", "RX", "RZ", "MEASURE")),
        operation("CZ", [1, 0], [1, 10]),
        operation("XY", [0, 1]),
    ],
    "benchmarks": [operation("T1", [0], [1], value=3e-5), operation("T2", [0], value=7e-5)],
}
BRAKET_IQM = {
    "paradigm": {
        "connectivity": {"fullyConnected": False, "connectivityGraph": {"1": ["2"], "2": ["3"]}},
        "qubitCount": 3,
        "nativeGateSet": ["cz", "prx", "cc_prx", "measure_ff"],
    },
    "provider": {"properties": {"one_qubit": {q: {"T1": 4e-5, "T2": 1e-5} for q in "123"}}},
}
BRAKET_RIGETTI = {
    "paradigm": {
        "connectivity": {"connectivityGraph": {"0": ["1"], "1": ["0", "10"], "10": ["1"]}},
        "qubitCount": 4,
        "nativeGateSet": ["rx", "rz", "cz", "barrier"],
    },
    "provider": {"specs": RIGETTI},
    "standardized": {"oneQubitProperties": {q: {"T1": {"value": 5e-5, "unit": "S"}} for q in ("0", "1")}},
    "pulse": {
        "frames": {
            f"Transmon_{q}_{frame}": {"frequency": hertz, "qubitMappings": [q]}
            for q in (0, 1, 10, 11)
            for frame, hertz in (("charge_tx", 4e9 + q * 1e8), ("readout_tx", 7e9))
        }
    },
}
OPENQL = """\
// Three qubits in a row
{
    "eqasm_compiler": "http://no.comment", /* but this
    is one */
    "hardware_settings": {"qubit_number": 3, "cycle_time": 10},
    "topology": {
        "qubits": [{"id": 0, "x": 0, "y": 0}, {"id": 1, "x": 1, "y": 0}, {"id": 2, "x": 1, "y": 1}],
        "edges": [{"src": 0, "dst": 1}, {"src": 1, "dst": 0}, {"src": 2, "dst": 1}] // "quoted
    },
    "resources": {"qwgs": {"connection_map": {"0": [0, 2], "1": [1]}}},
    "instructions": {
        "x": {"duration": 20}, "x q2": {"duration": 30}, "x90": {"duration_cycles": 2}, "h": {"duration": 40},
        "y45": {"duration": 20}, "cz": {"duration": 50}, "cnot": {"duration": 90},
        "measure": {"duration": 300}, "measure ": {"duration": 300}, "prepz": {"duration": 600}
    }
}
"""


CIRQ_TEXT = """\
# Three qubits in a corner
valid_qubits: "4_2"
valid_qubits: ["3_2", '4_3']
valid_targets { name: "meas_targets" target_ordering: SUBSET_PERMUTATION }
valid_targets {
  name: "2_qubit_targets"
  target_ordering: SYMMETRIC
  targets { ids: "3_2" ids: "4_2" }
  targets: < ids: "4_3", ids: "4_2" >
}
valid_gates { gate_duration_picos: 42000 cz {} }
valid_gates { gate_duration_picos: 600000 meas {} }
valid_gates { gate_duration_picos: 25000 phased_xz {} }
valid_gates { gate_duration_picos: 12000 syc {} }
valid_gates { virtual_zpow {} }
developer_recommendations: "Keep # and } short"
"""
CIRQ_SPECIFICATION = {
    "validQubits": ["3_2", "4_2", "4_3"],
    "validTargets": [{"targets": [{"ids": ["3_2", "4_2"]}, {"ids": ["4_2", "4_3"]}]}],
    "validGates": [
        {"gateDurationPicos": ps, gate: {}}
        for gate, ps in (("cz", "42000"), ("meas", "600000"), ("phasedXz", "25000"))
    ],
}
GRID_QUBITS = [{"cirq_type": "GridQubit", "row": row, "col": col} for row, col in ((3, 2), (4, 2), (4, 3))]
TIMED_FAMILIES = [
    [{"cirq_type": "GateFamily", "gate": gate}, {"cirq_type": "Duration", "picos": ps}]
    for gate, ps in (
        ({"cirq_type": "CZPowGate", "exponent": 1.0}, 42000),
        ("MeasurementGate", 600000),
        ("PhasedXZGate", 25000),
    )
]
CIRQ_DEVICE = {
    "cirq_type": "cirq.google.GridDevice",
    "metadata": {
        "cirq_type": "GridDeviceMetadata",
        "qubit_pairs": [GRID_QUBITS[:2], GRID_QUBITS[1:]],
        "gateset": {"cirq_type": "Gateset", "gates": [family for family, _ in TIMED_FAMILIES]},
        "gate_durations": TIMED_FAMILIES,
        "all_qubits": GRID_QUBITS,
    },
}


def quil_gate(name, ns, *angles):
    return {"operator": name, "parameters": list(angles), "arguments": ["_"], "duration": ns, "fidelity": 0.9}


QUIL_PULSES = [quil_gate("RZ", 0, "_"), quil_gate("RX", 50, 1.5707963267948966), quil_gate("MEASURE", 2000)]
QUILC = {
    "metadata": {"name": "Lab"},
    "isa": {
        "1Q": {"1": {"gates": QUIL_PULSES}, "2": {}, "10": {"type": "Xhalves"}, "11": {"dead": True}},
        "2Q": {
            "1-2": {"gates": [quil_gate("CZ", 180)]},
            "2-10": {"type": "ISWAP"},
            "1-10": {"dead": True},
            "10-11": {},
        },
    },
    "specs": {"1Q": {"1": {"T1": 2e-5, "T2": 1e-5, "fRO": 0.9}}},
}
IQM_DYNAMIC = {
    "calibration_set_id": "0",
    "qubits": ["QB1", "QB2", "QB3"],
    "computational_resonators": [],
    "gates": {
        "prx": {"implementations": {"drag": {"loci": [["QB1"], ["QB2"]]}}},
        "cz": {"implementations": {"a": {"loci": [["QB2", "QB1"]]}, "b": {"loci": [["QB2", "QB3"]]}}},
    },
}
BRAKET_THIRD = BRAKET_IQM | {
    "standardized": {
        "oneQubitProperties": {"1": {"oneQubitFidelity": []}},
        "T1": {"value": 9e-5, "unit": "s"},
        "readoutDuration": {"value": 0.5, "unit": "us"},
    }
}


def graph():
    chain = nx.DiGraph(basis_gates="sx rz cx")
    chain.add_nodes_from((q, {"x": q, "y": 0, "T1": 50, "frequency": 4 + q}) for q in (1, 2, 3))
    chain.add_edges_from([(2, 1, {"t2q_us": 0.04, "weight": 2}), (2, 3, {"t2q_us": 0.05})])
    return chain


GRAPHML = "\n".join(nx.generate_graphml(graph()))
EDGE_LIST = "\n".join(nx.generate_edgelist(graph()))
DOCUMENTS = [IBM_CONF, IBM_PROPS, RIGETTI, BRAKET_IQM, BRAKET_RIGETTI, BRAKET_THIRD]
DOCUMENTS += [CIRQ_SPECIFICATION, CIRQ_DEVICE, QUILC, IQM_DYNAMIC]
TEXTS = [
    *map(json.dumps, DOCUMENTS),
    json.dumps(json.dumps(BRAKET_IQM)),
    IBM_TABLE,
    OPENQL,
    CIRQ_TEXT,
    GRAPHML,
    EDGE_LIST,
]
