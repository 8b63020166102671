"""Small designs written by hand, and the leakage formula in its plain form."""

import math
from dataclasses import replace

import mxcore
from mxcore.circuits.circuit import Circuit
from mxcore.circuits.table import GateTable


def grid(rows, columns, frequencies=()):
    return replace(mxcore.load_device(f"grid:{rows}x{columns}"), frequencies_ghz=tuple(frequencies))


def circuit_of(chip, gates):
    table = GateTable.build(chip.width, 1, gates)
    return Circuit("by hand", chip, table, table)


def billed(chip, gates, groups, timing=None, **figures):
    result = mxcore.serialize(circuit_of(chip, gates), mxcore.make_grouping(chip, groups=groups), timing)
    return mxcore.hardware_bill(result, mxcore.Setup(**figures))


def infidelity(angle, suppression_db, x):
    if x > 1.5:
        left = 1 / (math.pi * x * (x * x - 1))
    else:
        left = 1 if x == 0 else 0.5 if x == 1 else abs(math.sin(math.pi * x) / (math.pi * x * (1 - x * x)))
    stray = 10 ** (-suppression_db / 20) * abs(math.remainder(angle, 2 * math.pi)) * left
    return 2 / 3 * math.sin(stray / 2) ** 2
