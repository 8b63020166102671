"""Distances are in Oklab times 100. The three kinds of colour blindness follow Machado et al. (2009)."""

from itertools import combinations

import numpy as np
import pytest

from mxcore.plots import style

EYES = {
    "all cones": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]])
TO_OKLAB = np.array([[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]])
METHODS = [*style.SCHEDULER_COLOURS.values(), style.BOUND]


def light(colour):
    levels = np.array(style.rgb(colour)) / 255
    return np.where(levels <= 0.04045, levels / 12.92, ((levels + 0.055) / 1.055) ** 2.4)


def distance(a, b, eye="all cones"):
    a, b = (TO_OKLAB @ np.cbrt(TO_CONES @ np.clip(EYES[eye] @ light(each), 0, 1)) for each in (a, b))
    return 100 * np.linalg.norm(a - b)


def contrast(a, b):
    darker, lighter = sorted(light(each) @ [0.2126, 0.7152, 0.0722] + 0.05 for each in (a, b))
    return lighter / darker


@pytest.mark.parametrize("colour", METHODS)
def test_a_method_looks_like_no_line_and_reads_on_both_pages(colour):
    closest_lines = min(distance(a, b) for a, b in combinations(style.SERIES, 2))
    assert min(distance(colour, taken) for taken in (*style.SERIES, style.ALERT)) > closest_lines
    assert min(contrast(colour, "#FFFFFF"), contrast(colour, "#10151C")) > 2.2


@pytest.mark.parametrize("eye", EYES)
def test_methods_stay_apart_for_every_eye(eye):
    assert min(distance(a, b, eye) for a, b in combinations(METHODS, 2)) > 8
