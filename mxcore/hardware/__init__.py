"""Chips, their times, and which qubits share a line."""
