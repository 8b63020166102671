"""A surface-code memory on shared drive lines: its cycle, its noise and its logical error."""
