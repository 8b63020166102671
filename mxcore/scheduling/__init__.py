"""Schedulers, lower bounds and the verifier."""
