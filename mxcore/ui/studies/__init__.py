"""The parts of the Studies and Theory pages."""
