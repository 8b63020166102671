"""The interactions that √SWAP and rz make with no pulse."""

from math import pi
from typing import NamedTuple


class Recipe(NamedTuple):
    """√SWAPs with an rz of the first qubit between each two make exp(-i angle/2 ZZ) and an rz of each."""

    angle: float
    between: tuple[float, ...]
    leftovers: tuple[float, float]


CZ = Recipe(-pi / 2, (pi,), (0.0, pi))
CZ_INVERSE = Recipe(pi / 2, (pi,), (pi, 0.0))
CS = Recipe(-pi / 4, (pi / 2, pi / 2), (pi / 4, 3 * pi / 4))
