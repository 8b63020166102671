"""The fewest drive lines that keep a workload within a budget."""

from mxcore.ui import frame, session, sidebar
from mxcore.ui.design import answer, question

scenario = sidebar.everything()
frame.heading(
    "Which wiring should I build?",
    "Say how much slower your circuits may run, and the search finds the fewest drive lines that it can.",
)
asked = question.ask(scenario)
if found := answer.search(session.scenario(), asked):
    answer.show(session.scenario(), found)
