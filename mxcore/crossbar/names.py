"""The strategies by name, and the defaults. Light enough for `mxcore --help`."""

STRATEGIES = {
    "spinq": "SpinQ's two passes, with nothing optimised",
    "parallel": "Merged gates, shared pulses and moves, and a chosen placement",
}
DEFAULT_STRATEGY = "spinq"
DEFAULT_QUBITS = 18
"""The room for a circuit name with no size and no side: a full 6×6, on which every MQT Bench entry fits."""
