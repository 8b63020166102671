"""A schedule for other tools: Qiskit, OpenQASM 3 and the switches themselves."""
