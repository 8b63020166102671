"""The mxcore command."""
