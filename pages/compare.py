"""Pinned designs side by side."""

from mxcore.ui.pages.compare import comparison
from mxcore.ui.widgets import frame, sidebar

scenario = sidebar.everything()
frame.heading(
    "Which design is better?",
    "Pin designs here, or with Compare on the other pages. The sidebar changes only the one in the painter.",
)
if cards := comparison.cards(scenario):
    comparison.show_cards(scenario, cards)
    comparison.show_numbers(cards)
