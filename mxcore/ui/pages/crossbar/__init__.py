"""The parts of the crossbar page."""
