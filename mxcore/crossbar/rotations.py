"""One-qubit gates as unit quaternions: (w, x, y, z) is w - i(xX + yY + zZ).

Plain tuples, since SciPy's `Rotation` costs far more per call and these are used one at a time.
"""

from math import atan2, cos, hypot, pi, remainder, sin, tau
from typing import TypeAlias

Axis: TypeAlias = tuple[float, float, float]
Rotation: TypeAlias = tuple[float, float, float, float]

TOLERANCE = 1e-9
IDENTITY: Rotation = (1.0, 0.0, 0.0, 0.0)
X: Axis = (1.0, 0.0, 0.0)
Y: Axis = (0.0, 1.0, 0.0)
Z: Axis = (0.0, 0.0, 1.0)
AXES = {"rx": X, "ry": Y, "rz": Z}


def about(axis: Axis, angle: float) -> Rotation:
    s = sin(angle / 2)
    return cos(angle / 2), s * axis[0], s * axis[1], s * axis[2]


def product(later: Rotation, earlier: Rotation) -> Rotation:
    (a, b, c, d), (w, x, y, z) = later, earlier
    w, x, y, z = (
        a * w - b * x - c * y - d * z,
        a * x + b * w + c * z - d * y,
        a * y - b * z + c * w + d * x,
        a * z + b * y - c * x + d * w,
    )
    norm = hypot(w, x, y, z)  # rounding would otherwise build up over a long circuit
    return w / norm, x / norm, y / norm, z / norm


def inverse(rotation: Rotation) -> Rotation:
    w, x, y, z = rotation
    return w, -x, -y, -z


def turned(rotation: Rotation, axis: Axis) -> Axis:
    """Where the rotation takes an axis of the Bloch sphere."""
    return product(product(rotation, (0.0, *axis)), inverse(rotation))[1:]


def alignment(a: Axis, b: Axis) -> int:
    """1 for the same axis, -1 for opposite ones, else 0."""
    for sign in (1, -1):
        if hypot(a[0] - sign * b[0], a[1] - sign * b[1], a[2] - sign * b[2]) < TOLERANCE:
            return sign
    return 0


def wrapped(angle: float, period: float = tau) -> float:
    """Within half a period of 0, and exactly 0 if that is all but so."""
    rest = remainder(angle, period)
    if abs(rest) < TOLERANCE:
        return 0.0
    return period / 2 if abs(rest) > period / 2 - TOLERANCE else rest


def euler_angles(rotation: Rotation) -> list[tuple[float, float, float]]:
    """The ways to write it as rz, ry, rz in time order. Where the two rz merge, the first is 0."""
    w, x, y, z = rotation
    tilt, total, difference = 2 * atan2(hypot(x, y), hypot(w, z)), 2 * atan2(z, w), 2 * atan2(-x, y)
    if tilt < TOLERANCE:
        return [(0.0, 0.0, wrapped(total))]
    if tilt > pi - TOLERANCE:
        return [(0.0, pi, wrapped(difference))]
    first, last = (total - difference) / 2, (total + difference) / 2
    ways = [(wrapped(first), tilt, wrapped(last)), (wrapped(first + pi), -tilt, wrapped(last + pi))]
    return sorted(ways, key=lambda way: (way[0] != 0, way[2] != 0))


def into_plane(axis: Axis) -> float:
    """The least rz angle that puts the axis in the xz-plane."""
    x, y, _ = axis
    return wrapped(-atan2(y, x), pi) if abs(y) > TOLERANCE else 0.0
