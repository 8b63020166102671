"""Translating, placing and routing a circuit for a chip, and the disk cache."""
