"""The compilers by name. Importing this costs nothing, so help texts and pickers can."""

COMPILERS = {"qiskit": "Qiskit, as in the paper", "mxcore": "mxcore, for the wiring"}
COMPILER_HELP = (
    "qiskit routes for few swaps, as in the paper. mxcore routes for the shortest run on the wiring, "
    "which takes a few seconds."
)
