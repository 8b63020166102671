"""Every visit starts here: navigation, the link, and the frame around a page."""

from pathlib import Path

import streamlit as st

from mxcore.ui import frame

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
    [
        st.Page(f"{name}.py", title=title, default=name == "paint")
        for name, title in PAGES.items()
        if Path(__file__).with_name(f"{name}.py").exists()
    ],
    position="top",
)
with frame.around(page.title):
    page.run()
