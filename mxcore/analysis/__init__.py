"""Metrics, fits, the grouping search and the surface code."""
