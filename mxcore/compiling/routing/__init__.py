"""The `mxcore` compiler. docs/compiler.md describes its steps, in the order of these modules."""
