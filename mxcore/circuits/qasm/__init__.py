"""One reader for OpenQASM 2 and 3 and their dialects.

The reference parser takes about 4 ms for a gate, and Qiskit's loaders expand a file before its size is
known. So this package parses for itself, counts first, and builds the circuit last.
"""
