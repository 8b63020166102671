"""Every visit starts here: navigation, the link, and the frame around a page."""

from itertools import pairwise

import streamlit as st

from mxcore.ui.runtime import session
from mxcore.ui.widgets import frame

# The main path stands in the bar itself. Every other page is under the question that it answers.
PATH = {"paint": "Paint", "design": "Design", "wiring": "Wiring"}
QUESTIONS = {
    "Which is better?": {"gallery": "Gallery", "compare": "Compare"},
    "Does it scale?": {"studies": "Studies", "theory": "Theory", "qec": "Error correction"},
    "What else could I build?": {"pool": "Channel pool", "crossbar": "Crossbar"},
}
NEXT = {"design": "Next: let Design find the wiring", "wiring": "Next: see the cables, leakage and heat"}

steps = {
    name: st.Page(f"{name}.py", title=f"{number}. {title}", default=name == "paint")
    for number, (name, title) in enumerate(PATH.items(), 1)
}
others = {
    question: [st.Page(f"{name}.py", title=title) for name, title in pages.items()]
    for question, pages in QUESTIONS.items()
}
page = st.navigation({"": list(steps.values()), **others}, position="top", expanded=True)
with frame.around(PATH.get(page.url_path or "paint", page.title)):
    page.run()
    following = dict(pairwise(PATH)).get(page.url_path or "paint")
    if following and not session.visit().presenting:
        st.page_link(steps[following], label=NEXT[following], icon=":material/arrow_forward:")
