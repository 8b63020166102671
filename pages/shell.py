"""Every visit starts here: navigation, the link, and the frame around a page."""

import streamlit as st

from mxcore.ui.widgets import frame

PAGES = {
    "paint": "Paint",
    "gallery": "Gallery",
    "design": "Design",
    "wiring": "Wiring",
    "compare": "Compare",
    "studies": "Studies",
    "theory": "Theory",
    "pool": "Channel pool",
    "crossbar": "Crossbar",
    "qec": "Error correction",
}

page = st.navigation(
    [st.Page(f"{name}.py", title=title, default=name == "paint") for name, title in PAGES.items()],
    position="top",
)
with frame.around(page.title):
    page.run()
