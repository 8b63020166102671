"""The paper's studies as presets, and sweeps of the user's own."""

import streamlit as st

from mxcore.studies.study import Study
from mxcore.ui.pages.studies import picker, runner
from mxcore.ui.pages.studies.display import show_results
from mxcore.ui.pages.studies.editor import edit_study
from mxcore.ui.runtime import session
from mxcore.ui.widgets import frame
from mxcore.ui.widgets.messages import guard

with st.sidebar:
    settings = picker.pick_study()
frame.heading(settings.question, settings.lead)

study: Study | None = None
with st.container(key="controls-study-form"):
    form = st.expander("Change this study", icon=":material/tune:", expanded=settings.preset == picker.OWN)
    with guard():
        with form:
            study = edit_study(settings.study(), key=f"study-{settings.preset}-{settings.size}")
        settings = session.save(settings.with_study(study))

results = runner.run_controls(study, at_once=settings.is_quick_preset)
with st.sidebar:
    runner.files(study, results)
if results:
    runner.failures(results)
if results and results.selection:
    show_results(results.selection, settings)
