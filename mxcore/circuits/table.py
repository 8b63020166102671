"""The flat gate table: a circuit as NumPy arrays, with no times and no grouping in it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mxcore.hardware.device import NAMED_READOUT


class Kind(IntEnum):
    RZ = 0
    ONE_QUBIT = 1
    TWO_QUBIT = 2
    MEASURE = 3
    RESET = 4
    DELAY = 5
    BARRIER = 6


_KIND_BY_NAME = {
    "rz": Kind.RZ,
    "u1": Kind.RZ,
    "p": Kind.RZ,
    "measure": Kind.MEASURE,
    "reset": Kind.RESET,
    "delay": Kind.DELAY,
    "barrier": Kind.BARRIER,
}


def _kind_of(name: str, width: int) -> Kind:
    plain = name.partition("_")[0] if width == 1 and NAMED_READOUT.fullmatch(name) else name
    return _KIND_BY_NAME.get(plain, Kind.ONE_QUBIT if width == 1 else Kind.TWO_QUBIT)


class Condition(NamedTuple):
    """One enclosing `if`: whether these bits (the first is the lowest) do or do not spell `value`."""

    clbits: tuple[int, ...]
    value: int | None
    """None for a test that is more than a comparison with a number."""
    equal: bool = True


class Operation(NamedTuple):
    name: str
    qubits: Sequence[int]
    clbits: Sequence[int] = ()
    """The bit that a measurement writes, then the bits that its conditions read."""
    params: Sequence[float] = ()
    """Angles; for a delay, its length in ps."""
    conditions: tuple[Condition, ...] = ()


@dataclass(frozen=True, eq=False)
class GateTable:
    """Operation i is `names[code[i]]` on `wires[offsets[i]:offsets[i + 1]]`.

    Wires list qubits first, then classical bits: bit c is wire `num_qubits + c`.
    """

    num_qubits: int
    num_clbits: int
    names: tuple[str, ...]
    param_counts: tuple[int, ...]
    """How many parameters each of `names` takes."""
    code: NDArray[np.uint8]
    kind: NDArray[np.uint8]
    offsets: NDArray[np.int32]
    wires: NDArray[np.int32]
    params: NDArray[np.float64]
    """One row per operation, and at least one column."""
    conditions: dict[int, tuple[Condition, ...]] = field(default_factory=dict)

    @classmethod
    def build(cls, num_qubits: int, num_clbits: int, operations: Iterable[Operation | tuple]) -> GateTable:
        """From `Operation`s, or plain tuples of their first fields."""
        codes: dict[str, int] = {}
        kinds: list[Kind] = []
        param_counts: list[int] = []
        code: list[int] = []
        offsets = [0]
        wires: list[int] = []
        values: list[float] = []
        conditions = {}
        for operation in operations:
            padded: tuple = (*operation, (), (), ())
            name, qubits, clbits, params, tests = padded[:5]
            if name not in codes:
                codes[name] = len(codes)
                kinds.append(_kind_of(name, len(qubits)))
                param_counts.append(len(params))
            if tests:
                conditions[len(code)] = tests
            code.append(codes[name])
            wires += qubits
            if clbits:
                wires += [num_qubits + clbit for clbit in clbits]
            offsets.append(len(wires))
            values += params
        code_array = np.array(code, dtype=np.uint8)
        columns = np.arange(max([1, *param_counts]))
        param_array = np.zeros((len(code), len(columns)))
        param_array[columns < np.array(param_counts, dtype=np.uint8)[code_array, None]] = values
        return cls(
            num_qubits,
            num_clbits,
            tuple(codes),
            tuple(param_counts),
            code_array,
            np.array(kinds, dtype=np.uint8)[code_array],
            np.array(offsets, dtype=np.int32),
            np.array(wires, dtype=np.int32),
            param_array,
            conditions,
        )

    def __len__(self) -> int:
        return len(self.code)

    def __iter__(self) -> Iterator[Operation]:
        wires, offsets, width = self.wires.tolist(), self.offsets.tolist(), self.num_qubits
        for index, (code, params) in enumerate(zip(self.code.tolist(), self.params.tolist(), strict=True)):
            own = wires[offsets[index] : offsets[index + 1]]
            yield Operation(
                self.names[code],
                tuple(wire for wire in own if wire < width),
                tuple(wire - width for wire in own if wire >= width),
                tuple(params[: self.param_counts[code]]),
                self.conditions.get(index, ()),
            )

    @property
    def first_qubit(self) -> NDArray[np.int32]:
        return self.wires[self.offsets[:-1]]

    @cached_property
    def only_read(self) -> NDArray[np.bool_]:
        """For each entry of `wires`: whether it is a bit that the operation tests and does not write."""
        read = self.wires >= self.num_qubits
        starts = self.offsets[:-1]
        read[starts[(self.kind == Kind.MEASURE) & (np.diff(self.offsets) > 1)] + 1] = False
        return read

    @cached_property
    def active_qubits(self) -> NDArray[np.int32]:
        """The qubits that anything but a barrier acts on."""
        used = np.unique(self.wires[np.repeat(self.kind != Kind.BARRIER, np.diff(self.offsets))])
        return used[used < self.num_qubits]

    def count(self, *kinds: Kind) -> int:
        return int(np.isin(self.kind, kinds).sum())
