"""The chip files that vendors and tools publish, a file to a format. docs/reference/formats.md describes them."""
