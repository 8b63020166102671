"""Worked examples, each making one point and opening by link."""

import streamlit as st

from mxcore.ui import frame, gallery, gallery_cards

frame.heading("What is worth seeing first?", "Each example makes one point. Open one, then paint on it.")
names = list(gallery.examples())
for first in range(0, len(names), 3):
    for column, name in zip(st.columns(3), names[first : first + 3], strict=False):
        with column.container(border=True, height="stretch", gap="xsmall"):
            gallery_cards.card(name)
