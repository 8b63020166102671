"""The parts of the Wiring page."""
