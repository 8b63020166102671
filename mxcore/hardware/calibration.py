"""A chip's errors, coherence times and anharmonicities, with the median or Willow's figure for a gap."""

from __future__ import annotations

from functools import lru_cache
from statistics import median

import numpy as np
from numpy.typing import NDArray

from mxcore.hardware.device import Device
from mxcore.hardware.willow import WILLOW

Site = tuple[int, ...]
"""The qubit of a gate, or its two in order."""
ASSUMED_ANHARMONICITY_MHZ = -210.0
ERRORS = {
    "error_1q": "one-qubit gate",
    "error_2q": "two-qubit gate",
    "error_measure": "readout",
    "error_reset": "reset",
}
"""The fields of a `Device` that hold the typical error of each kind of operation."""
BY_QUBIT = {"qubit_t1_us": "T1", "qubit_t2_us": "T2", "anharmonicity_mhz": "anharmonicity"}
BROKEN = 1


def error_kind(name: str, site: Site) -> str:
    if len(site) == 2:
        return "error_2q"
    return next((f"error_{kind}" for kind in ("measure", "reset") if name.startswith(kind)), "error_1q")


class Calibration:
    """Arrays are by qubit number. A gate's error is its average infidelity."""

    def __init__(self, device: Device) -> None:
        stated = {name: getattr(device, name) for name in (*ERRORS, "t1_us", "t2_us")}
        self.assumed = tuple(name for name, figure in stated.items() if figure is None)
        """The fields for which Willow's figure stands in."""
        self.typical: dict[str, float] = stated | {name: WILLOW[name] for name in self.assumed}
        self.t1_us = _filled(device, device.qubit_t1_us, self.typical["t1_us"])
        self.t2_us = _filled(device, device.qubit_t2_us, self.typical["t2_us"])
        self.typical_anharmonicity_mhz = median(
            [mhz for mhz in device.anharmonicity_mhz if mhz] or [ASSUMED_ANHARMONICITY_MHZ]
        )
        self.anharmonicity_mhz = _filled(device, device.anharmonicity_mhz, self.typical_anharmonicity_mhz)
        self.own = {(name, site[::-1]): error for name, site, error in device.gate_errors}
        self.own |= {(name, site): error for name, site, error in device.gate_errors}
        self.broken = frozenset(gate for gate, error in self.own.items() if error >= BROKEN)
        self.broken_sites = sorted({tuple(sorted(site)) for _, site in self.broken})
        self._absent = set(device.absent_gates)
        self._native = {*device.one_qubit_gates, *device.two_qubit_gates}
        self._least: dict[tuple[str, Site], float] = {}
        for (name, site), error in self.own.items():
            place = error_kind(name, site), site
            self._least[place] = min(error, self._least.get(place, error))

    def error(self, name: str, site: Site) -> float:
        """A gate that the site lacks is made of the site's own, and has their error."""
        if (own := self.own.get((name, site))) is not None:
            return own
        kind = error_kind(name, site)
        is_offered = name in self._native and (name, site) not in self._absent
        return self.typical[kind] if is_offered else self.of_site(kind, site)

    def of_site(self, kind: str, site: Site) -> float:
        """That of its best operation of one of `ERRORS`."""
        return self._least.get((kind, site), self.typical[kind])

    def is_stated(self, kind: str, site: Site) -> bool:
        return (kind, site) in self._least


@lru_cache(maxsize=16)
def calibration_of(device: Device) -> Calibration:
    return Calibration(device)


def _filled(device: Device, stated: tuple[float, ...], typical: float) -> NDArray[np.float64]:
    figures = np.array(stated or (0.0,) * device.width)
    return np.where(figures == 0, typical, figures)
