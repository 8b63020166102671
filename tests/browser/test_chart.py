"""The chart component alone, in an empty page."""

import pandas as pd
from playwright.sync_api import expect
from plotly.offline import get_plotlyjs

from mxcore.plots.chart import Chart
from mxcore.ui.widgets.components import asset_text


def test_a_label_that_was_blank_is_drawn_after_an_update(browser):
    script = asset_text("component.js", "plotly.js", "chart/*.js")
    # Tick labels would move the margins, and Plotly would then draw everything twice.
    bare = {"xaxis": {"visible": False}, "yaxis": {"visible": False}}
    with browser.new_page() as page:
        page.add_script_tag(content=get_plotlyjs())
        page.evaluate("window.mxcorePlotly = Promise.resolve(Plotly), null")
        page.add_script_tag(content=script.replace("export default", "window.update ="))
        for texts in (["", "b", ""], ["a", "", "c"]):
            dots = {"type": "scatter", "mode": "markers+text", "x": [0, 1, 2], "y": [0, 0, 0], "text": texts}
            figure = Chart("", {"data": [dots], "layout": bare}, pd.DataFrame()).page_json
            data = {"figure": figure, "height": 200, "colours": ["blue"]}
            page.evaluate("data => { update({ data, parentElement: document.body }) }", data)
            expect(page.locator(".textpoint text")).to_have_text([text for text in texts if text])
