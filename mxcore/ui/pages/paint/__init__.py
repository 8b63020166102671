"""The parts of the Paint page."""
