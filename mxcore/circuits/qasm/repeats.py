"""The short way through a long file, nearly all of whose gate calls repeat the parts of earlier ones."""

from collections.abc import Sequence

from mxcore.circuits.qasm.building import GateStep
from mxcore.circuits.qasm.syntax import Call

_MOST_KEPT = 200_000


class Repeats:
    """What calls came to, by the identity of their parts: the parser gives one object for one spelling.

    It must be cleared whenever a name may have changed its meaning. Each entry holds its call, so that no
    other object can take that identity.
    """

    def __init__(self) -> None:
        self._steps: dict[tuple[str, int], tuple[Call, GateStep, int]] = {}
        self._angles: dict[int, tuple[Call, Sequence[float]]] = {}

    def clear(self) -> None:
        self._steps.clear()
        self._angles.clear()

    def keep(self, call: Call, step: GateStep, size: int) -> None:
        if not call.modifiers and len(self._steps) + len(self._angles) < _MOST_KEPT:
            self._steps[call.name, id(call.operands)] = call, step, size
            self._angles[id(call.arguments)] = call, step.angles

    def recall(self, call: Call) -> tuple[GateStep, int] | None:
        earlier = self._steps.get((call.name, id(call.operands)))
        if earlier is None:
            return None
        _, step, size = earlier
        angles: Sequence[float] = call.arguments
        if known := self._angles.get(id(angles)):
            angles = known[1]
        elif not all(type(angle) is float for angle in angles):
            return None
        if len(angles) != step.gate.num_angles:
            return None
        return GateStep(call.place, step.gate, angles, step.operands), size
