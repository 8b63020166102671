"""The dashboard: `streamlit run app.py`.

The shell lives in pages/ because Streamlit would otherwise treat that folder as its own list of pages.
"""

from pathlib import Path

import streamlit as st

from mxcore.ui.server.parts import MIDDLEWARE, ROUTES, lifespan

shell = Path(__file__).resolve().parent / "pages" / "shell.py"
app = st.App(shell, lifespan=lifespan, routes=ROUTES, middleware=MIDDLEWARE)
