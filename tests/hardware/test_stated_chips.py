"""A chip is what its file says: each figure in its unit, and all that is passed over named."""

import json
from copy import deepcopy

import pytest

import mxcore
from mxcore.hardware.grouping_file import read_grouping
from mxcore.wiring.tunable import tunable_parts
from tests.hardware import vendor_files as files
from tests.hardware.test_vendors import durations, encoded, noted, read
from tests.helpers import ROOT

FAULTS = ROOT / "tests/data/faults"
PLATFORM = json.loads((FAULTS / "openql_new_qwgs.json").read_text())
HALVES = [{"qubit": [0, 1]}, {"1q_qubit": [2, 3]}]


def load(name):
    return mxcore.load_device(FAULTS / name)


@pytest.mark.parametrize(
    ("name", "ns", "note"),
    [
        ("openql_cycles.json", 140, "rounded up to whole cycles"),
        ("openql_no_duration.json", 30, "one cycle of 10 ns"),
        ("openql_cphase.json", 80, "OpenQL"),
        ("openql_extra_brace.json", 80, "after the closing brace on line 3"),
        ("braket_v3.json", 124, "90 and 60 µs"),
    ],
)
def test_three_pulses_take_the_files_times(name, ns, note):
    device = load(name)
    circuit = mxcore.compile_circuit(FAULTS / "three_pulses.qasm", device)
    assert mxcore.serialize(circuit, mxcore.make_grouping(device, 1)).serialized_ns == ns
    assert noted(device, note)


@pytest.mark.parametrize(
    ("name", "qubits", "couplers"),
    [
        ("openql_cores.json", 6, 7),
        ("google_spec.proto.txt", 3, 2),
        ("iqm_static_reply.json", 3, 2),
        ("whole_weights.edgelist", 4, 3),
    ],
)
def test_the_size_of_a_chip(name, qubits, couplers):
    assert (load(name).num_qubits, len(load(name).couplers)) == (qubits, couplers)


def test_brakets_third_schema():
    timing = load("braket_v3.json").timing
    assert (timing.t1q_ns, timing.t2q_ns, timing.measure_ns, timing.reset_ns) == (32, 60, 500, 1000)
    device = read(files.BRAKET_THIRD)
    assert (device.t1_us, device.t2_us, device.timing.measure_ns) == (40, 10, 500)  # each qubit's own wins


def instruments(**config):
    return {"resources": {"drive": {"type": "Instrument", "config": {"instruments": HALVES} | config}}}


@pytest.mark.parametrize(
    "change",
    [
        {},
        json.loads((FAULTS / "openql_1q_qubit.json").read_text()),
        {"resources": instruments(predicate_1q={"type": ["mw", "other"]})},
        {"resources": instruments()},
        {"resources": instruments(predicate={"unit": "awg"}), "instructions": {"x": {"unit": "awg"}}},
        {"resources": {"Instrument": {"predicate": {"type": "mw"}, "instruments": HALVES}}},
        {
            "resources": {
                "arch.cc_light.qwgs": {"connection_map": {"0": [0, 1], "1": [2, 3]}},
                "meas_units": {"connection_map": {"0": [0, 1, 2]}},
                "Instrument": {
                    "predicate_1q": {"type": "mw"},
                    "instruments": [{"1q_qubit": [1, 2], "edge": [0]}],
                },
            }
        },
        {
            "resources": instruments(predicate={"type": "readout"}, instruments=[{"qubit": [1, 2]}]),
            "hardware_settings": {
                "qubit_number": 4,
                "eqasm_backend_cc": {"instruments": [{"signal_type": "mw", "qubits": [[0, 1], [], [2, 3]]}]},
            },
        },
    ],
)
def test_every_way_in_which_openql_states_a_generator(change):
    data = encoded(PLATFORM | change) + b"}"
    assert read_grouping("platform.json", data, read(data)).groups == [[0, 1], [2, 3]]


def test_openql_takes_a_keys_last_entry_and_a_specialised_gate_only_on_its_coupler():
    device = read(
        files.OPENQL.replace('"cz": {"duration": 50}', '"cz": {"duration": 50}, "cz": {"duration": 70}')
    )
    assert (device.timing.t2q_ns, noted(device, "an earlier cz")) == (70, True)
    device = read(files.OPENQL.replace('"cz":', '"iswap q0,q1": {"duration": 30}, "cz":'))
    assert device.absent_gates == (("iswap", (1, 2)), ("iswap", (2, 1)))


@pytest.mark.parametrize(
    "content",
    [
        files.CIRQ_TEXT,
        files.CIRQ_TEXT.replace("\n", "\r\n").encode("utf-16"),
        files.CIRQ_TEXT.partition("\n")[2].replace("\n", " "),
        files.CIRQ_SPECIFICATION,
        files.CIRQ_DEVICE,
        [files.CIRQ_DEVICE["metadata"]],
    ],
    ids=range(6),
)
def test_cirqs_forms_give_one_chip(content):
    device = read(content)
    assert (device.couplers, device.coordinates) == (((0, 1), (1, 2)), ((2, 3), (2, 4), (3, 4)))
    assert durations(device, "bit c; rx(1) $0; rz(1) $0; cz $1, $0; c = measure $2;") == [25, 0, 42, 600]


def test_cirqs_older_gate_sets_and_half_iswap():
    gates = """
        valid_gates { id: "xyz" gate_duration_picos: 25000 }
        valid_gates { id: "fsim_pi_4" gate_duration_picos: 32000 }
    """
    device = read(f"valid_gate_sets {{ {gates} }}\n" + (FAULTS / "google_spec.proto.txt").read_text())
    circuit = mxcore.compile_circuit(FAULTS / "three_pulses.qasm", device)
    frame = mxcore.serialize(circuit, mxcore.make_grouping(device, 1)).to_frame()
    assert frame[frame["name"] == "xx_plus_yy"]["duration_ns"].tolist() == [32, 32]


@pytest.mark.parametrize("whole", [True, False])
def test_quilcs_architecture(whole):
    device = read(files.QUILC if whole else files.QUILC["isa"])
    assert (device.qubits, device.dead_qubits, device.live_couplers) == (
        (1, 2, 10, 11),
        (11,),
        ((1, 2), (2, 10)),
    )
    assert {("x", (1,)), ("cz", (10, 2)), ("iswap", (1, 2))} <= set(device.absent_gates)
    assert durations(device, "bit c; sx $1; cz $2, $1; c = measure $1;") == [50, 180, 2000]
    assert (device.t1_us, device.t2_us) == ((20, 10) if whole else (None, None))
    assert noted(device, "no time for sx on qubits 2, 10")
    assert device.gate_errors


def test_iqms_other_architectures():
    device = read(files.IQM_DYNAMIC)
    assert (device.couplers, device.dead_qubits, device.two_qubit_gates) == (((1, 2), (2, 3)), (3,), ("cz",))
    older = {
        "qubits": ["QB1", "QB2"],
        "qubit_connectivity": [["QB1", "QB2"]],
        "operations": ["phased_rx", "cz"],
    }
    assert read({"quantum_architecture": older}).one_qubit_gates == ("r", "rx", "rz")


@pytest.mark.parametrize(
    ("broken", "dead", "absent"), [("sx x", (0,), ()), ("sx", (0,), ()), ("x", (), (("x", (0,)),))]
)
def test_a_qubit_whose_pulses_are_not_operational(broken, dead, absent):
    properties = deepcopy(files.IBM_PROPS)
    for gate in properties["gates"]:
        if gate["gate"] in broken.split() and gate["qubits"] == [0]:
            gate["parameters"] += files.figures(**files.BROKEN)
    device = read(properties)
    assert (device.dead_qubits, device.absent_gates) == ((*dead, 3), absent)


def test_the_family_says_what_is_tunable():
    heron = json.loads((FAULTS / "conf_heron.json").read_text())
    chips = heron, heron | {"t2q_ns": 70}, heron | {"processor_type": {"family": "Other"}}
    tunable = [tunable_parts(read(chip), mxcore.Timing(), mxcore.Setup()) for chip in chips]
    assert tunable == ["couplers", "couplers", "both"]


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        ("frequency (MHz)", "4612", "5205.0"),
        ("Frequency [Hz]", "4.612e9", "5205000000"),
        ("qubit frequency in kHz", "4612000", "5205000"),
        ("frequency\n-,MHz", "4612", "5205"),
        ("f01 (GHz)", "4.612", "5.205"),
        ("freq", "4612 MHz", "5.205GHz"),
    ],
)
def test_a_frequency_is_read_in_its_unit(title, first, second):
    sheet = f"a,b\n0,1\nqubit,{title}\n0,{first}\n1,{second}"
    ibms = f"Qubit,Gate length (ns),{title.replace('-', '-,ns')}\n0,0_1:70,{first}\n1,1_0:70,{second}"
    document = {"couplers": [[0, 1]], title.replace("\n", ""): [first, second]}
    assert {read(each).frequencies_ghz for each in (sheet, ibms, document)} == {(4.612, 5.205)}


def test_frequencies_in_doubt_get_a_note():
    assert load("lab12_mhz.csv").frequencies_ghz[:2] == (4.6, 5.2)
    assert load("two_frequency_columns.csv").frequencies_ghz == load("frequency_mhz.csv").frequencies_ghz
    assert noted(load("two_frequency_columns.csv"), "column 3 repeats column 2")
    assert noted(load("bare_mhz.csv"), "450 GHz, which is unusual")


MANY = [f"a figure with a long title {number}" for number in range(12)]


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (f"a,b,{','.join(MANY)}\n0,1,{',' * 12}7", [*MANY, "column 15 (no title)"]),
        ("resonator,7 GHz\na,b,t2q,gate time\n0,1,40,50", ["resonator", "gate time"]),
        (
            dict.fromkeys(MANY, 1) | {"edges": [{"source": 0, "target": 1, "zz": 0.1}]},
            [*MANY, "edges/zz"],
        ),
        ({"couplers": [[0, 1]], "nodes": [{"id": 0, "chi": 9}], "tunable": True}, ["nodes/chi", "tunable"]),
        (files.IBM_TABLE.replace("T2 (us)", "Resonator (GHz)"), ["Resonator (GHz)"]),
        (files.IBM_PROPS | {"general": []}, ["general"]),
        (files.IBM_CONF | {"meas_map": []}, ["meas_map"]),
        (files.BRAKET_THIRD | {"service": {}}, ["service"]),
        (files.OPENQL.replace('"qwgs"', '"meas_units": {}, "qwgs"'), ["eqasm_compiler", "meas_units", "y45"]),
        (files.CIRQ_TEXT, ["syc", "developer_recommendations"]),
    ],
    ids=range(10),
)
def test_all_that_is_not_used_is_named(content, names):
    notes = [note for note in read(content).notes if "not used" in note]
    assert [name for name in names if name not in " ".join(notes)] == []
    assert max(map(len, notes)) <= 255


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ({"hardware_description": {}, "connectivity": {"graph": []}}, "is Quantify's hardware configuration"),
        ({"backend": "quantify_scheduler.backends.qblox_backend.hardware_compile"}, "Quantify's hardware"),
        ({"elements": {}, "edges": {"q0_q1": {}}}, "Quantify's device configuration"),
        ({"cmd_def": []}, "IBM's pulse defaults"),
        ({"cirq_type": "Circuit"}, "Cirq's JSON for 'Circuit'"),
        ({"braketSchemaHeader": {"name": "braket.device_schema.quera.x"}, "paradigm": {}}, "neutral atoms"),
        (files.IQM_DYNAMIC | {"computational_resonators": ["CR1"]}, "IQM.*computational resonators"),
        ([files.IQM_DYNAMIC] * 2, "lists 2 chips"),
        (b"\x12\x030_0\x12\x030_1\x1a\x02\x10\x01", "specification in binary"),
        ("// Bell\nOPENQASM 2.0;", "a circuit in OpenQASM"),
        ("0 1 2\n1 2 3", "could be a weight"),
        (files.CIRQ_TEXT.replace('"4_2"\n', '"4_4"\n'), "Qubit 4_2 is coupled, but"),
        (
            files.CIRQ_TEXT.replace("}\nvalid_gates", "\nvalid_gates", 1),
            "line 17: expected a field's name or }",
        ),
        ("valid_targets {" * 70, "MXCORE_MAX_NESTING"),
        ('{"isa": {"1Q": {"0": {"x": ' + "[" * 70 + "]" * 70 + "}}}}", "MXCORE_MAX_NESTING"),
        ({"1Q": {"0": {}}, "2Q": {"0": {}}}, "quilc.*not a pair of qubits"),
        ({"hardware_settings": {"qubit_number": 5}, "topology": {"number_of_cores": 2}}, "2 equal cores"),
        ({"couplers": [[0, 1]], "absent_gates": [["cz", [0, 1]], ["iswap", [1, 0]]]}, "has no gate"),
        ({"couplers": [[0, 1]], "absent_gates": [["cz", [0, 2]]]}, "absent_gates names 'cz'"),
        ("a,b\n0,1\nqubit,frequency (MHz)\n0,4.600\n1,5.200", "line 4: .* could mean 4600"),
        ("t1q,20\nt1q,30\na,b\n0,1", "line 2: 't1q' is given twice"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_what_we_know_and_cannot_use_is_named(content, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        read(content)
