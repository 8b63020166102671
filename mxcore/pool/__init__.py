"""A pool of channels, each of which can reach any qubit."""
