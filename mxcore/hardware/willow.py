"""Google's figures for Willow. They stand in where a chip states none, and in the surface code."""

# Means over the chip in Cirq's willow_pink_d7v1-2024_08_16_calibration.json. Gates have Pauli errors there.
PAULI_ERROR_1Q, PAULI_ERROR_2Q = 0.000528, 0.00409
PAULI_PER_AVERAGE = {1: 3 / 2, 2: 5 / 4}
"""By a gate's number of qubits: its Pauli error over its average infidelity."""
WILLOW = {
    "error_1q": PAULI_ERROR_1Q / PAULI_PER_AVERAGE[1],
    "error_2q": PAULI_ERROR_2Q / PAULI_PER_AVERAGE[2],
    "error_measure": 0.0077,
    "error_reset": 0.001,  # assumed
    "t1_us": 68.0,
    "t2_us": 89.0,
}
"""By the fields of a `Device`."""
