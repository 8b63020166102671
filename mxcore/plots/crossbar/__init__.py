"""Pictures of the spin-qubit crossbar."""
