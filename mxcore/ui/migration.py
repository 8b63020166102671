"""Scenarios of earlier versions, as the present one holds them."""

from collections.abc import Callable
from typing import Any

from mxcore.errors import InputError
from mxcore.wiring.setup_file import setup_from


def from_version_1(fields: dict[str, Any], notify: Callable[[str], object]) -> dict[str, Any]:
    """There the setup is a setting of two pages, and serves the pinned designs too."""
    pages, pinned = fields.get("pages", {}), fields.get("pinned", [])
    if not (isinstance(pages, dict) and isinstance(pinned, list)):
        return fields
    try:
        own = {name: value for name, value in pages.get("wiring", {}).items() if value and name != "started"}
        figures = pages.get("setup", {}).get("figures", {}) | own
        setup_from(figures)
    except (AttributeError, TypeError, InputError):
        notify("The scenario's setup is damaged, so it has the default figures.")
        figures = {}
    return fields | {
        "version": 2,
        "setup": figures,
        "pages": {name: settings for name, settings in pages.items() if name not in ("setup", "wiring")},
        "pinned": [each | {"setup": figures} if isinstance(each, dict) else each for each in pinned],
    }
