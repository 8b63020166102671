"""Circuit sources, their readers, and the flat gate table."""
