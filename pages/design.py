"""The fewest drive cables that keep a workload within every limit."""

from mxcore.ui.pages.design import advice, question
from mxcore.ui.runtime import session
from mxcore.ui.widgets import frame, sidebar

scenario = sidebar.everything(workloads=False)
frame.heading(
    "Which wiring should I build?",
    "Say how much slower circuits may run and what hardware you can buy. The search finds the fewest cables.",
)
asked = question.ask(scenario)
scenario = session.scenario()
if found := advice.search(scenario, asked):
    advice.show(scenario.but(workload=asked.workload), found)
