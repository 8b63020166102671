"""The error of a run, by cause: −ln P, where P is the chance that nothing goes wrong."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from mxcore.hardware.calibration import calibration_of
from mxcore.hardware.device import Device
from mxcore.scheduling.error_terms import RunTerms
from mxcore.wiring.leakage import Leakage
from mxcore.wiring.pulses import Floats
from mxcore.wiring.setup import Setup

ERROR_CAUSES = {"gates": "Gates", "readout": "Readout", "idle": "Idle qubits", "leakage": "Leakage"}
_NS_PER_US = 1000


class RunError(NamedTuple):
    gates: float
    readout: float
    idle: float
    leakage: float

    @property
    def total(self) -> float:
        return self.gates + self.readout + self.idle + self.leakage


class ErrorRise(NamedTuple):
    """One circuit on a wiring, and with a line for each qubit."""

    shared: RunError
    unshared: RunError

    @property
    def unshared_error(self) -> float:
        """What a shared chip can do, the unshared one can too."""
        return min(self.unshared.total, self.shared.total)

    @property
    def rise(self) -> float:
        if self.unshared_error:
            return self.shared.total / self.unshared_error - 1
        return math.inf if self.shared.total else 0.0


def idle_rates(device: Device, setup: Setup) -> Floats:
    """By qubit number, the error of one idle ns: 1 / (4 T1) + 1 / (2 T2), with T2 held to 2 T1."""
    calibration = calibration_of(device)
    t1 = np.full(device.width, setup.t1_us) if setup.t1_us else calibration.t1_us
    t2 = np.minimum(setup.t2_us or calibration.t2_us, 2 * t1)
    return (1 / (4 * t1) + 1 / (2 * t2)) / _NS_PER_US


def run_error(terms: RunTerms, rates: Floats, leakage: Leakage | None = None) -> RunError:
    leaked = float(leakage.terms.chance) if leakage else 0.0
    return RunError(terms.gates, terms.readout, float(terms.idle_ns @ rates), leaked)
