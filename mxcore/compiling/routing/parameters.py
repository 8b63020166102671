"""The settings of a pass that the search draws from."""

import numpy as np

from mxcore.compiling.routing.router import RouterParameters
from mxcore.compiling.routing.synthesis import Style

USUAL = RouterParameters(12.0, 3.0, 0.5, 0.5, 0.2, 0.0, 3.0, 1.0, 0.5, 0.1, 1.0)
ON_A_PATH = RouterParameters(4.0, 1.0, 0.5, 1.0, 0.0, 50.0, 10.0, 3.0, 0.5, 0.01, 0.0)
"""Every block takes a swap, which is what makes a Fourier transform on a line quick."""
_LOW = np.array(RouterParameters(3, 0.7, 0.1, -1.5, 0, -0.4, 0.3, 0.15, 0, 0.01, 0))
_HIGH = np.array(RouterParameters(48, 40, 1, 1.4, 0.9, 0.5, 12, 10, 1.2, 0.6, 1.1))
_BY_RATIO = _LOW > 0


def random_parameters(random: np.random.Generator) -> RouterParameters:
    share = random.random(len(_LOW))
    ratio = np.where(_BY_RATIO, _HIGH / np.where(_BY_RATIO, _LOW, 1), 1)
    return _parameters(np.where(_BY_RATIO, _LOW * ratio**share, _LOW + share * (_HIGH - _LOW)))


def varied_parameters(parameters: RouterParameters, random: np.random.Generator) -> RouterParameters:
    values = np.array(parameters, float)
    step = random.normal(size=len(values)) * (random.random(len(values)) < 0.35)
    moved = np.where(_BY_RATIO, values * np.exp(0.4 * step), values + 0.15 * step * (_HIGH - _LOW))
    return _parameters(np.clip(moved, np.minimum(_LOW, values), np.maximum(_HIGH, values)))


def _parameters(values: np.ndarray) -> RouterParameters:
    parameters = RouterParameters(*values.tolist())
    return parameters._replace(reach=parameters.reach or 0.01)


def random_style(random: np.random.Generator) -> Style:
    return Style(
        float(random.choice((0, 0, 0.3, 0.6, 2, -0.3, -0.6, -2))), float(random.choice((0, 0, 0.2, 0.6)))
    )
