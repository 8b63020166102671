"""Pictures of the surface code."""
