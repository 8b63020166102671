"""One-qubit gates as unit quaternions: (w, x, y, z) is w − i(xX + yY + zZ), up to a phase."""

import cmath
import math

import numpy as np

from mxcore.scheduling.kernel import helper, kernel

Rotation = tuple[float, float, float, float]
Axis = tuple[float, float, float]
QUARTER = math.pi / 2
IDENTITY: Rotation = (1.0, 0.0, 0.0, 0.0)
HADAMARD: Rotation = (0.0, math.sqrt(0.5), 0.0, math.sqrt(0.5))
NEGLIGIBLE = 1e-8
"""An angle that only rounding can have made. To drop it costs a fidelity of 1e-16."""


def from_matrix(matrix: np.ndarray) -> Rotation:
    (a, b), (c, d) = matrix.tolist()
    phase = cmath.sqrt(a * d - b * c)
    a, c = a / phase, c / phase
    return a.real, -c.imag, c.real, -a.imag


def to_matrix(rotation: Rotation) -> np.ndarray:
    w, x, y, z = rotation
    return np.array([[complex(w, -z), complex(-y, -x)], [complex(y, -x), complex(w, z)]])


@helper
def after(later: Rotation, earlier: Rotation) -> Rotation:
    a, b, c, d = later
    w, x, y, z = earlier
    return (
        a * w - b * x - c * y - d * z,
        a * x + b * w + c * z - d * y,
        a * y - b * z + c * w + d * x,
        a * z + b * y - c * x + d * w,
    )


@helper
def inverse(rotation: Rotation) -> Rotation:
    w, x, y, z = rotation
    return w, -x, -y, -z


@helper
def about_z(angle: float) -> Rotation:
    return math.cos(angle / 2), 0.0, 0.0, math.sin(angle / 2)


@helper
def about_equator(azimuth: float, angle: float) -> Rotation:
    """About x at azimuth 0, and about y at π/2."""
    sine = math.sin(angle / 2)
    return math.cos(angle / 2), sine * math.cos(azimuth), sine * math.sin(azimuth), 0.0


@helper
def image_of_z(rotation: Rotation) -> Axis:
    w, x, y, z = rotation
    return 2 * (x * z + w * y), 2 * (y * z - w * x), w * w + z * z - x * x - y * y


@helper
def source_of_z(rotation: Rotation) -> Axis:
    """The axis that the rotation takes to z."""
    return image_of_z(inverse(rotation))


@helper
def keeps_z(rotation: Rotation) -> bool:
    """Whether it takes z to z or to −z, and so can be carried through a diagonal gate."""
    x, y, _ = image_of_z(rotation)
    return math.hypot(x, y) < NEGLIGIBLE


@helper
def flips_z(rotation: Rotation) -> bool:
    return image_of_z(rotation)[2] < 0


@kernel  # Python's own hypot rounds differently
def rounded_to_z(rotation: Rotation) -> Rotation:
    """A rotation that keeps z, without the rounding errors that would add up as it is carried along."""
    w, x, y, z = rotation
    if flips_z(rotation):
        return 0.0, x / math.hypot(x, y), y / math.hypot(x, y), 0.0
    return w / math.hypot(w, z), 0.0, 0.0, z / math.hypot(w, z)
