"""The fewest drive lines that keep a workload within a budget."""

from mxcore.ui.pages.design import answer, question
from mxcore.ui.runtime import session
from mxcore.ui.widgets import frame, sidebar

scenario = sidebar.everything()
frame.heading(
    "Which wiring should I build?",
    "Say how much slower your circuits may run, and the search finds the fewest drive lines that it can.",
)
asked = question.ask(scenario)
if found := answer.search(session.scenario(), asked):
    answer.show(session.scenario(), found)
