"""The compilers by name. Importing this costs nothing, so help texts and pickers can."""

from mxcore.errors import InputError, check_choice

COMPILERS = {"qiskit": "Qiskit, as in the paper", "mxcore": "mxcore, for the wiring"}
COMPILER_HELP = (
    "qiskit routes for few swaps, as in the paper. mxcore routes for the shortest run on the wiring, "
    "which takes a few seconds."
)
OBJECTIVES = {"time": "Time", "error": "Error"}
OBJECTIVE_HELP = (
    "What the mxcore compiler lowers: the run time, or the error by the chip's calibration and the switches' "
    "leakage."
)


def check_objective(objective: str, compiler: str, routed: bool) -> None:
    if check_choice("objective", objective, OBJECTIVES) == "error" and not (compiler == "mxcore" or routed):
        raise InputError("Only the mxcore compiler compiles for error. Choose it as the compiler.")
