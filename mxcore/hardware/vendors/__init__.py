"""The chip files of vendors and tools, a file to a format. docs/reference/vendors.md describes them."""
