import base64
import json
import lzma
import random
import zlib
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mxcore
from mxcore.hardware.device_file import device_json
from mxcore.scheduling.activity import line_loads
from mxcore.ui import examples
from mxcore.ui.links import link_of, read_link, read_scenario_file, scenario_file
from mxcore.ui.scenario import Chip, CircuitChoice, Design, Drawing, Scenario, digest, opening_example
from tests.helpers import ROOT

FORMATS = ROOT / "tests" / "data" / "formats"
SAMPLE = (FORMATS / "scenario-v1.json").read_bytes()
LINK = (FORMATS / "link-v1.txt").read_text().strip()


def link_holding(fields):
    return base64.urlsafe_b64encode(zlib.compress(json.dumps(fields).encode())).decode()


def with_circuit(data):
    choice = CircuitChoice(name="own.qasm", file=digest(data))
    return opening_example().but(circuit=choice, files={digest(data): data})


@pytest.mark.parametrize("scenario", [read_scenario_file(SAMPLE), read_link(LINK)], ids=["file", "link"])
def test_version_1_opens_whole(scenario):
    grouping = scenario.grouping()
    assert (scenario.device().num_qubits, scenario.device().dead_qubits) == (6, (5,))
    assert scenario.device().dead_couplers == ((0, 3),)
    assert (grouping.groups, grouping.names) == ([[1, 3], [0, 2], [4], [5]], ("0", "=north", "", ""))
    assert grouping.numbers == (0, 7, 8, 9)
    assert grouping.coupler_groups == (((0, 1), (1, 2)),)
    assert (scenario.drawing.pinned, scenario.drawing.line_names) == ((2,), ((7, "=north"),))
    assert scenario.timing == mxcore.Timing(t1q_ns=25, tsw_ns=0.5, cross_resonance=True)
    assert (scenario.scheduler, scenario.strategy, scenario.k, scenario.circuit.seed) == (
        "fast",
        "random",
        2,
        3,
    )
    assert scenario.source().data.endswith(b"cz q[0],q[1];")
    assert scenario.circuit.routed
    assert [design.chip.name for design in scenario.pinned] == ["eagle"]
    assert scenario.pages == {"paint": {"by_line": True}}


def test_version_2_opens_whole():
    notices = []
    scenario = read_scenario_file((FORMATS / "scenario-v2.json").read_bytes(), notices.append)
    grouping, hardware = scenario.grouping(), scenario.hardware()
    assert (grouping.names, grouping.numbers, grouping.coupler_numbers) == (("0", "south"), (0, 4), (2,))
    assert (scenario.setup.tones, hardware.tones, hardware.t1_us, hardware.heat.switch_uw) == (4, 2, 80, 2)
    assert (scenario.workload.mix, len(scenario.workload.more), scenario.workload.routings) == (True, 1, 2)
    assert (scenario.pinned[0].setup, scenario.example_times) == (mxcore.Setup(cryostat="kide"), True)
    assert (notices, read_link(link_of(scenario).code)) == ([], scenario)


@settings(max_examples=25)
@given(st.randoms(use_true_random=True))
def test_any_drawing_on_the_largest_grid_travels(rng):
    lines = tuple(rng.randint(-1, 600) for _ in range(35 * 35))
    scenario = opening_example()
    scenario = scenario.but(chip=scenario.chip.but(name="grid:35x35"), drawing=Drawing(lines=lines))
    assert len(link_of(scenario).code) < 4000
    assert read_link(link_of(scenario).code) == read_scenario_file(scenario_file(scenario)) == scenario


def test_a_large_upload_stays_out_of_the_link_and_in_the_file():
    scenario = with_circuit(random.Random(0).randbytes(50_000))
    link = link_of(scenario)
    assert "a file of yours" in link.warning
    assert read_link(link.code).drawing == scenario.drawing
    with pytest.raises(mxcore.InputError, match="Upload it again"):
        read_link(link.code).source()
    assert read_scenario_file(scenario_file(scenario)) == scenario


def test_the_largest_upload_that_is_allowed_reopens_from_its_file(monkeypatch):
    monkeypatch.setenv("MXCORE_MAX_BYTES", "10000")
    scenario = with_circuit(bytes(10_000))
    assert read_scenario_file(scenario_file(scenario)) == scenario
    with pytest.raises(mxcore.InputError, match="MXCORE_MAX_BYTES"):
        read_scenario_file(scenario_file(with_circuit(bytes(10_001))))


def test_pinned_designs_give_way_to_the_drawing():
    rng, chip = random.Random(0), Chip(name=" Grid:35×35")
    drawings = [Drawing(lines=tuple(rng.randrange(600) for _ in range(1225))) for _ in range(8)]
    pinned = tuple(Design(chip=chip, drawing=drawing) for drawing in drawings)
    link = link_of(opening_example().but(pinned=pinned))
    assert ("a pinned design" in link.warning, chip.name) == (True, "grid:35x35")
    assert len(link.code) <= 16_000
    assert read_link(link.code).pinned[:3] == pinned[:3]


def test_misspelt_keys_are_named():
    fields, notices = json.loads(SAMPLE) | {"sheduler": "paper", "timing": {"tsw": 10}}, []
    read_scenario_file(json.dumps(fields).encode(), notices.append)
    read_scenario_file(SAMPLE, notices.append)
    read_link(LINK, notices.append)
    [notice] = notices
    assert "'timing.tsw' (did you mean tsw_ns?), 'sheduler' (did you mean scheduler?)" in notice


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_another_way_opens(encoding):
    resaved = SAMPLE.decode().replace("\n", "\r\n").encode(encoding)
    assert read_scenario_file(resaved) == read_scenario_file(SAMPLE)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (LINK[:-20], "cut short"),
        ("not a link", "damaged"),
        (link_holding({"version": 3}), "newer mxcore"),
        (link_holding({}), "no version"),
        (link_holding({"version": 1, "timing": {"t1q_ns": -1}}), "cannot be negative"),
        (link_holding({"version": 1, "drawing": {"lines": [0] * 26}}), "Qubit 25 is not on"),
        (link_holding({"version": 1, "files": {"0" * 32: "AAAA"}}), "has been changed"),
        (link_holding({"version": 1, "pages": {"a": "a" * 9_000_000}}), "too much"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_link_names_the_cause(code, cause):
    with pytest.raises(mxcore.InputError, match=cause):
        read_link(code)


def test_a_link_cannot_name_a_file_of_the_server(tmp_path):
    (tmp_path / "chip.csv").write_text("0,1\n1,2\n")
    with pytest.raises(mxcore.InputError, match="Unknown device"):
        read_link(link_holding({"version": 1, "chip": {"name": str(tmp_path / "chip.csv")}}))
    scenario = read_link(link_holding({"version": 1, "circuit": {"name": str(tmp_path / "chip.csv")}}))
    with pytest.raises(mxcore.InputError, match="not a built-in circuit"):
        scenario.source()


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters(), max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=2),
    max_leaves=4,
)


@settings(max_examples=300)
@given(st.data())
def test_mutated_fields_give_a_scenario_or_input_error(data):
    fields = holder = json.loads((FORMATS / f"scenario-v{data.draw(st.integers(1, 2))}.json").read_bytes())
    while True:
        key = data.draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
        if not (isinstance(holder[key], dict | list) and holder[key] and data.draw(st.booleans())):
            break
        holder = holder[key]
    holder[key] = data.draw(JUNK)
    with suppress(mxcore.InputError):
        scenario = read_link(link_holding(fields))
        assert read_link(link_of(scenario).code).drawing == scenario.drawing


@settings(max_examples=300)
@given(st.integers(0, 2000), st.integers(0, 30), st.text(max_size=4))
def test_mutated_text_gives_a_scenario_or_input_error(at, cut, inserted):
    for read, text in ((read_link, LINK), (lambda text: read_scenario_file(text.encode()), SAMPLE.decode())):
        place = at % len(text)
        with suppress(mxcore.InputError):
            assert read(text[:place] + inserted + text[place + cut :]).version == 2


def test_the_gallery_makes_the_points_that_it_claims():
    def result(name, **changes):
        scenario = examples.scenario(name).but(**changes).restarted()
        wiring = {"grouping": scenario.grouping(), "timing": scenario.timing}
        seed = scenario.circuit.seed
        options = {"compiler": scenario.compiler, "effort": 0.1} | wiring
        return mxcore.serialize(
            mxcore.compile_circuit(scenario.source(), scenario.device(), seed, **options), **wiring
        )

    hidden = result("slow-gates-hide-it")
    assert hidden.wiring_ratio < 1.1
    assert 0.4 < line_loads(hidden).driving[0] / hidden.serialized_ns < 0.6
    assert (
        result("router-hides-it", compiler="qiskit").ratio
        < 1.2
        < 2.5
        < result("router-hides-it").wiring_ratio
    )
    apart, consecutive = (
        result("keep-neighbours-apart", strategy=rule) for rule in ("checkerboard", "trivial")
    )
    assert consecutive.added_ns > 1.8 * apart.added_ns
    for name in ("one-busy-line", "gates-on-the-line", "switch-sets-the-pace"):
        assert result(name).wiring_ratio > 1.1 * result(name, timing=None).wiring_ratio


def test_links_from_before_there_was_a_choice_keep_qiskits_compiler():
    assert read_link(LINK).compiler == examples.scenario("one-line").compiler == "qiskit"
    assert read_link(link_of(opening_example()).code).compiler == "mxcore"


def test_a_link_that_is_cut_anywhere_says_so():
    for length in range(1, len(LINK)):
        with pytest.raises(mxcore.InputError, match="cut short"):
            read_link(LINK[:length])


def test_a_calibrated_chip_as_large_as_herons_travels_in_a_link():
    chip = mxcore.load_device("heron")
    draw = random.Random(0).random
    gates = [
        *(("cz", pair) for pair in chip.couplers),
        *((g, (q,)) for g in ("sx", "measure") for q in chip.qubits),
    ]
    times = {name: tuple(100 + draw() for _ in chip.qubits) for name in ("qubit_t1_us", "qubit_t2_us")}
    data = device_json(
        replace(chip, gate_errors=tuple((*gate, draw() / 100) for gate in gates), **times)
    ).encode()
    scenario = Scenario(chip=Chip(name="Mine", file=digest(data)), files={digest(data): data})
    link = link_of(scenario)
    assert not link.warning and read_link(link.code) == scenario
    with pytest.raises(mxcore.InputError, match="cut short"):
        read_link(link.code[:-100])
    with pytest.raises(mxcore.InputError, match="damaged"):
        read_link(link.code[:3000] + link.code[3000:][::-1])
    bomb = base64.urlsafe_b64decode(link_of(Scenario()).code + "==") + lzma.compress(
        bytes(9_000_000), preset=0
    )
    with pytest.raises(mxcore.InputError, match="holds too much"):
        read_link(base64.urlsafe_b64encode(bomb).decode())
