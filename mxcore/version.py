"""The number of this release. It is apart from `__init__.py`, which depends on every folder."""

VERSION = "0.1.0"
