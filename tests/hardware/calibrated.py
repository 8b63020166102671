"""Made-up chips whose qubits and couplers differ as much as real ones do."""

import json

import numpy as np

import mxcore
from tests.helpers import read_device


def calibrated_fields(rows, columns, seed, broken=()):
    couplers, draw = mxcore.load_device(f"grid:{rows}x{columns}").couplers, np.random.default_rng(seed)

    def scattered(typical, count=rows * columns):
        return [float(f"{figure:.3g}") for figure in typical * draw.lognormal(0, 0.7, count)]

    two_qubit = scattered(0.005, len(couplers))
    return {
        "name": "Scattered",
        "couplers": couplers,
        "coordinates": [(q % columns, q // columns) for q in range(rows * columns)],
        "basis_gates": ["sx", "x", "rz", "cz"],
        "t1q_ns": 30,
        "t2q_ns": 70,
        "error_1q": scattered(0.0003),
        "error_2q": [1 if pair in broken else error for pair, error in zip(couplers, two_qubit, strict=True)],
        "error_measure": scattered(0.01),
        "t1_us": scattered(150),
        "t2_us": scattered(100),
    }


def calibrated_grid(rows, columns, seed=0, broken=()):
    return read_device("chip.json", json.dumps(calibrated_fields(rows, columns, seed, broken)).encode())
