"""A digest of our own source, for stored work that must not outlive the code that made it."""

import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent


@cache
def source_digest(*places: str) -> str:
    """Of these files and folders of the package. The version number changes too seldom to serve."""
    digest = hashlib.sha256()
    for place in (PACKAGE / name for name in places):
        for file in sorted(place.rglob("*.py"), key=Path.as_posix) if place.is_dir() else [place]:
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
