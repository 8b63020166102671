"""The dashboard: `streamlit run app.py`.

The shell lives in pages/ because Streamlit would otherwise treat that folder as its own list of pages.
"""

from pathlib import Path

import streamlit as st

from mxcore.ui.runtime.server import MIDDLEWARE, lifespan

app = st.App(Path(__file__).resolve().parent / "pages" / "shell.py", lifespan=lifespan, middleware=MIDDLEWARE)
