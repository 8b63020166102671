"""Lengths that no legal schedule can beat."""

import numpy as np

from mxcore.scheduling.problem import Problem, remaining_paths


def quick_bound(problem: Problem) -> int:
    loads = np.bincount(problem.line + 1, weights=problem.duration)[1:]
    return max(int(remaining_paths(problem.after, problem.duration)[0]), int(loads.max(initial=0)))
