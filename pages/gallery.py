"""Worked examples, each making one point and opening by link."""

import streamlit as st

from mxcore.ui import examples
from mxcore.ui.pages.gallery import cards
from mxcore.ui.widgets import frame

frame.heading("What is worth seeing first?", "Each example makes one point. Open one, then paint on it.")
names = list(examples.listed())
for first in range(0, len(names), 3):
    for column, name in zip(st.columns(3), names[first : first + 3], strict=False):
        with column.container(border=True, height="stretch", gap="xsmall"):
            cards.card(name)
