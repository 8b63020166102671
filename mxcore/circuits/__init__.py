"""Circuit sources, compiling, and the flat gate table."""
