"""Headline numbers, each with its one-line explanation."""

from collections.abc import Container, Sequence
from typing import Any

from mxcore.scheduling.summary import Headline
from mxcore.ui.widgets.components import component
from mxcore.units import finite


def tiles(
    headlines: Sequence[Headline],
    *,
    key: str,
    per_row: int = 0,
    provisional: bool | Container[str] = False,
    compact: bool = False,
) -> None:
    """By default the tiles share one row. `provisional` is for all of them, or names their figures.

    `compact` ones are a line each, with no explanation.
    """
    shown = [
        tile(each, provisional if isinstance(provisional, bool) else each.figure in provisional)
        for each in headlines
    ]
    data = {"tiles": shown, "per_row": per_row or len(headlines), "compact": compact}
    component("Tiles")(key=f"tiles-{key}", data=data)


def tile(headline: Headline, provisional: bool = False) -> dict[str, Any]:
    """For assets/tiles/. As in a command's JSON, a number that is not finite is null."""
    number = headline.number
    return headline._asdict() | {
        "number": number if isinstance(number, bool) else finite(number),
        "provisional": provisional,
    }
