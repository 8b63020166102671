"""A chip keeps the errors, coherence times and anharmonicities that its source states."""

import json
import math

import pytest
from qiskit.providers.fake_provider import GenericBackendV2

import mxcore
from mxcore.hardware.calibration import calibration_of
from mxcore.hardware.device_file import device_json
from mxcore.plots.calibration import SCALE, calibration_chart, chip_colours
from tests.hardware.calibrated import calibrated_grid
from tests.helpers import ROOT, read_device


def chain(**fields):
    return read_device("chip.json", json.dumps({"couplers": [[0, 1], [1, 2]], **fields}).encode())


def test_a_backend_keeps_every_figure_and_its_file_does_too():
    target = GenericBackendV2(
        4, ["sx", "x", "rz", "cz"], coupling_map=[[0, 1], [1, 2], [2, 3]], seed=3
    ).target
    chip = mxcore.load_device(target)
    assert read_device("saved.json", device_json(chip).encode()) == chip
    calibration = calibration_of(chip)
    for name in ("sx", "x", "cz", "measure"):
        assert {site: calibration.error(name, site) for site in target[name]} == pytest.approx(
            {site: stated.error for site, stated in target[name].items()}
        )
    for ours, name in ((calibration.t1_us, "t1"), (calibration.t2_us, "t2")):
        assert ours == pytest.approx([1e6 * getattr(each, name) for each in target.qubit_properties])


def test_the_frozen_sample_with_a_calibration_opens_whole():
    path = ROOT / "tests/data/formats/device-3-calibrated.json"
    chip = mxcore.load_device(path)
    assert (chip.qubit_t1_us, chip.anharmonicity_mhz) == ((80, 0, 120), (-200, -220, -240))
    assert calibration_of(chip).broken_sites == [(1, 2)]
    assert device_json(chip) == path.read_text()


def test_a_sheet_gives_errors_as_shares_or_per_cent_and_fidelities():
    text = "qubit1,qubit2,CZ fidelity (%)\n0,1,99.5\n1,2,99\nqubit,readout error,alpha (GHz)\n"
    chip = read_device("chip.csv", f"{text}0,1%,-0.2\n1,0.02,-0.21\n2,0.03,-0.22\n".encode())
    calibration = calibration_of(chip)
    assert [calibration.error("cz", pair) for pair in ((1, 0), (1, 2))] == pytest.approx([0.005, 0.01])
    assert [calibration.error("measure", (q,)) for q in range(3)] == pytest.approx([0.01, 0.02, 0.03])
    assert calibration.anharmonicity_mhz == pytest.approx([-200, -210, -220])


def test_what_is_missing_takes_the_median_with_a_note_or_else_willows():
    chip = chain(
        error_measure=[0.01, None, 0.03], qubit_t1_us=["80", None, "0.12 ms"], anharmonicity_mhz=-300
    )
    calibration = calibration_of(chip)
    assert (calibration.error("measure", (1,)), calibration.t1_us[1]) == pytest.approx((0.02, 100))
    assert "The median readout error, 2 %, stands in on qubit 1." in chip.notes
    assert list(calibration.anharmonicity_mhz) == [-300] * 3
    assert calibration.error("cz", (0, 1)) == pytest.approx(0.00409 * 4 / 5)
    assert "error_2q" in calibration.assumed and "error_measure" not in calibration.assumed
    assert list(calibration_of(chain()).anharmonicity_mhz) == [-210] * 3


@pytest.mark.parametrize("bad", [-0.01, 1.5, math.nan, math.inf, "high", True])
@pytest.mark.parametrize(
    ("field", "named"),
    [("error_1q", "qubit 1"), ("error_measure", "qubit 1"), ("error_2q", "qubits 1 and 2")],
)
def test_an_impossible_error_is_refused_with_its_qubit(field, named, bad):
    with pytest.raises(mxcore.InputError, match=f"(?i){named}"):
        chain(**{field: [0.01, bad, *[0.01] * (field != "error_2q")]})


@pytest.mark.parametrize("bad", [-5, math.nan, "long"])
@pytest.mark.parametrize("field", ["t1_us", "t2_us"])
def test_an_impossible_coherence_time_is_refused_with_its_qubit(field, bad):
    with pytest.raises(mxcore.InputError, match=r"(?i)qubit 2"):
        chain(**{field: [50, 50, bad]})


def test_the_worst_qubit_and_coupler_have_the_darkest_colour():
    chip = calibrated_grid(3, 3, broken=[(0, 1)])
    by_t1 = {site: colour for site, colour, _ in chip_colours(chip, "qubit_t1_us").sites}
    shortest, *_, longest = sorted(chip.qubits, key=chip.qubit_t1_us.__getitem__)
    assert (by_t1[longest,], by_t1[shortest,]) == (SCALE[0], SCALE[-1])
    by_error = {site: colour for site, colour, _ in chip_colours(chip, "error_2q").sites}
    assert set(by_error) == set(chip.couplers) - {(0, 1)}
    assert by_error[max(by_error, key=lambda pair: calibration_of(chip).error("cz", pair))] == SCALE[-1]
    assert chip_colours(chip, "anharmonicity_mhz") is None
    assert calibration_chart(chip, "error_2q").figure.data[-1].name == "Broken"
