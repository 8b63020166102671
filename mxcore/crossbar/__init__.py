"""The spin-qubit crossbar and its compilers."""
