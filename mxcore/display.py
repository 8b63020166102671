"""How objects show in a notebook. The pictures come from above, so a class never has to import its plots."""

from collections.abc import Callable
from typing import Any

HTML_VIEWS: dict[str, Callable[[Any], str]] = {}
"""By the name of a public class. `mxcore/__init__.py` fills it."""


def html_view(name: str, value: object) -> str | None:
    """None makes a notebook show the plain `repr`."""
    return HTML_VIEWS[name](value) if name in HTML_VIEWS else None
