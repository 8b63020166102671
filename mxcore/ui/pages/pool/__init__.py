"""The parts of the channel pool's page."""
