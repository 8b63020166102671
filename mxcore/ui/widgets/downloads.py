"""Buttons that save a file, which a route of ours makes at the click."""

from collections.abc import Iterable
from typing import Literal

from mxcore.ui.runtime import addresses, session
from mxcore.ui.runtime.visit import Download
from mxcore.ui.widgets.components import component

__all__ = ["Download", "buttons"]


def buttons(files: Iterable[Download], *, key: str, look: Literal["row", "column", "quiet"] = "row") -> None:
    """In a row that wraps, a column of the full width, or a row with no borders."""
    visit, offered = session.visit(), []
    for place, file in enumerate(files):
        visit.downloads[f"{key}-{place}"] = file
        address = addresses.DOWNLOAD.format(token=visit.token, key=f"{key}-{place}")
        offered.append({"label": file.label, "name": file.name, "address": file.make and address})
    component("Downloads")(
        key=f"downloads-{key}",
        data={"files": offered, "look": look},
        width="stretch" if look == "column" else "content",
    )
