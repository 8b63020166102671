"""The `mxcore` compiler. docs/reference/compiler.md describes its steps, in the order of these modules."""
