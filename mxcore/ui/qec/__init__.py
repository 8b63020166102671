"""The error-correction page."""
