"""The parameters of one routing pass, and how the search draws and varies them."""

from typing import NamedTuple

import numpy as np


class RouterParameters(NamedTuple):
    """The constants in the equations of `cost.py`. No one choice suits every circuit."""

    lookahead: float
    """How many of a qubit's next blocks count towards the gain of a swap."""
    decay: float
    """The slack, in typical blocks, at which a block's weight has fallen to 1/e."""
    future_weight: float
    """The weight of a block that is not ready, against one that is."""
    distance_exponent: float
    """Below 1, a step matters most to qubits that are already close. Never 0."""
    swap_cost: float
    """The gain that a swap alone must exceed."""
    merge_bonus: float
    """Added to the gain of a swap that follows its block at once."""
    block_reward: float
    """The score of running a ready block."""
    delay_cost: float
    """The score that a move loses by starting one swap's duration later."""
    critical_path_weight: float
    """How far a long remaining path makes up for a late start."""
    noise: float
    """The most that chance adds to a qubit's priority."""
    line_load_weight: float
    """At 1 no move starts before its lines have played their pulses so far. At 0 lines are ignored."""


class PulseBias(NamedTuple):
    """Which qubit of a diagonal block takes its pulses, where either could. Both are in pulses."""

    colour: float
    """Towards the second colour of the chip's two-colouring. Swaps preserve that at no cost."""
    balance: float
    """Towards the line with the lower load."""


DEFAULT = RouterParameters(
    lookahead=12.0,
    decay=3.0,
    future_weight=0.5,
    distance_exponent=0.5,
    swap_cost=0.2,
    merge_bonus=0.0,
    block_reward=3.0,
    delay_cost=1.0,
    critical_path_weight=0.5,
    noise=0.1,
    line_load_weight=1.0,
)
ON_A_PATH = RouterParameters(
    lookahead=4.0,
    decay=1.0,
    future_weight=0.5,
    distance_exponent=1.0,
    swap_cost=0.0,
    merge_bonus=50.0,
    block_reward=10.0,
    delay_cost=3.0,
    critical_path_weight=0.5,
    noise=0.01,
    line_load_weight=0.0,
)
"""Every block takes a swap, which is what makes a Fourier transform on a line quick."""
DEFAULT_BIAS = PulseBias(colour=0.6, balance=0.0)

_RANGES = {
    "lookahead": (3, 48),
    "decay": (0.7, 40),
    "future_weight": (0.1, 1),
    "distance_exponent": (-1.5, 1.4),
    "swap_cost": (0, 0.9),
    "merge_bonus": (-0.4, 0.5),
    "block_reward": (0.3, 12),
    "delay_cost": (0.15, 10),
    "critical_path_weight": (0, 1.2),
    "noise": (0.01, 0.6),
    "line_load_weight": (0, 1.1),
}
_LOW, _HIGH = np.array([_RANGES[name] for name in RouterParameters._fields]).T.copy()
_LOGARITHMIC = _LOW > 0
_SHARE_VARIED = 0.35
_LOGARITHMIC_STEP = 0.4
_LINEAR_STEP = 0.15
"""As a share of the range."""


def random_parameters(random: np.random.Generator) -> RouterParameters:
    """Uniform in each range, on a logarithmic scale where the range is positive."""
    share = random.random(len(_LOW))
    ratio = np.where(_LOGARITHMIC, _HIGH / np.where(_LOGARITHMIC, _LOW, 1), 1)
    return _from_array(np.where(_LOGARITHMIC, _LOW * ratio**share, _LOW + share * (_HIGH - _LOW)))


def varied_parameters(parameters: RouterParameters, random: np.random.Generator) -> RouterParameters:
    """A Gaussian step in some of them. One that is outside its range goes no further out."""
    values = np.array(parameters, float)
    step = random.normal(size=len(values)) * (random.random(len(values)) < _SHARE_VARIED)
    scaled, shifted = values * np.exp(_LOGARITHMIC_STEP * step), values + _LINEAR_STEP * step * (_HIGH - _LOW)
    moved = np.where(_LOGARITHMIC, scaled, shifted)
    return _from_array(np.clip(moved, np.minimum(_LOW, values), np.maximum(_HIGH, values)))


def _from_array(values: np.ndarray) -> RouterParameters:
    parameters = RouterParameters(*values.tolist())
    return parameters._replace(distance_exponent=parameters.distance_exponent or 0.01)


def random_bias(random: np.random.Generator) -> PulseBias:
    return PulseBias(
        colour=float(random.choice((0, 0, 0.3, 0.6, 2, -0.3, -0.6, -2))),
        balance=float(random.choice((0, 0, 0.2, 0.6))),
    )
