"""The paper's studies as presets, sweeps of the user's own, and results that were saved."""

import streamlit as st

from mxcore.ui.pages.studies import results, runner, uploads
from mxcore.ui.pages.studies.display import show_results
from mxcore.ui.pages.studies.editor import edit_study
from mxcore.ui.pages.studies.picker import pick_study
from mxcore.ui.pages.studies.settings import OWN, SAVED
from mxcore.ui.widgets import frame
from mxcore.ui.widgets.messages import guard

with st.sidebar:
    settings = pick_study()
frame.heading(settings.question, settings.lead)

shown = None
with guard():
    if settings.preset == SAVED and settings.saved:
        shown = results.of_file(settings.saved)
    else:
        form = st.container(key="controls-study-form")
        with form.expander("Change this study", icon=":material/tune:", expanded=settings.preset == OWN):
            settings, is_valid = edit_study(settings)
        shown = runner.run_controls(settings, form_is_valid=is_valid)
with st.sidebar:
    with st.container():  # so that the box below stays open as results arrive
        results.download_buttons(settings, shown)
    uploads.open_box(settings)
    runner.public_limits()
if shown:
    results.failures(shown)
if shown and shown.selection:
    show_results(shown.selection)
