"""Chips and circuits in plain words."""

from mxcore.circuits.benchmarks import BENCHMARKS
from mxcore.hardware.catalog import DEVICES


def chip_title(name: str) -> str:
    kind, _, size = name.partition(":")
    if kind == "grid" and size:
        return f"{size.replace('x', '×')} grid"
    if kind == "heavyhex" and size:
        return f"Heavy-hex, distance {size}"
    return DEVICES.get(name, name)


def circuit_title(name: str) -> str:
    kind, *parts = name.split(":")
    if kind == "mqt" and parts and parts[0] in BENCHMARKS:
        title, size = BENCHMARKS[parts[0]].title, parts[1:]
    elif kind == "random" and parts:
        title, size = f"Random circuit of {parts[0]} gates", parts[1:]
    elif kind == "layered" and len(parts) >= 3:
        title, size = f"{parts[0]} random layers of densities {parts[1]} and {parts[2]}", parts[3:]
    else:
        return name
    return f"{title}, {size[0]} qubits" if size else title
