"""Couplers that share lines, as a type. It is apart from `couplers.py`, so that flags need no NumPy."""

CouplerGroups = tuple[tuple[tuple[int, int], ...], ...]
