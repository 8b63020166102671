"""Headline numbers, each with its one-line explanation."""

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from mxcore.ui.widgets.messages import plain

_PARTS = ("stMetricLabel", "stMetricValue", "stCaptionContainer")


class Tile(NamedTuple):
    label: str
    value: str
    explanation: str


def tiles(entries: Sequence[Tile | tuple[str, str, str]], *, key: str, per_row: int = 0) -> None:
    """All three texts are plain. By default the tiles share one row."""
    per_row = per_row or len(entries)
    for first in range(0, len(entries), per_row):
        row = zip(st.columns(per_row, gap="xsmall"), entries[first : first + per_row], strict=False)
        for index, (column, (label, value, explanation)) in enumerate(row, first):
            with column.container(border=True, height="stretch", key=f"tile-{key}-{index}"):
                st.metric(plain(label), plain(value))
                st.caption(plain(explanation))


def tile_texts(entries: Sequence[tuple[str, str, str]], *, key: str) -> dict[str, str]:
    """What `tiles` shows, for a preview."""
    return {
        f".st-key-tile-{key}-{index} [data-testid={part}] p": text
        for index, entry in enumerate(entries)
        for part, text in zip(_PARTS, entry, strict=True)
    }
