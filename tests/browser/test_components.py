"""Our components alone, in an empty page."""

import pandas as pd
import pytest
from playwright.sync_api import expect
from plotly.offline import get_plotlyjs

from mxcore.plots.chart import Chart
from mxcore.ui.widgets.components import asset_text, script

MOUNTING = """(steps) => {
  const log = [];
  const call = entry(class {
    constructor() { log.push("made") }
    update({ data }) { log.push(data) }
    destroy() { log.push("destroyed") }
  });
  const host = document.body.appendChild(make("div"));
  const [parentElement, cleanUps] = [host.attachShadow({ mode: "open" }), {}];
  for (const [step, data] of steps.map((words) => words.split(" "))) {
    if (step === "call") cleanUps[data] = call({ parentElement, data });
    else if (step === "clean") cleanUps[data]();
    else host.remove();
  }
  return log.join(" ");
}"""


@pytest.mark.parametrize(
    ("steps", "happened"),
    [
        ("call a, clean a, call b", "made a b"),
        ("call a, call b, clean a", "made a b"),
        ("call a, call b, leave, clean a, clean b", "made a b destroyed"),
        ("call a, leave, clean a, call b, clean b", "made a destroyed"),
    ],
)
def test_a_widget_lasts_as_long_as_its_element_whichever_calls_are_cleaned_up(browser, steps, happened):
    with browser.new_page() as page:
        page.add_script_tag(content=asset_text("component.js"))
        assert page.evaluate(MOUNTING, steps.split(", ")) == happened


def test_a_label_that_was_blank_is_drawn_after_an_update(browser):
    # Tick labels would move the margins, and Plotly would then draw everything twice.
    bare = {"xaxis": {"visible": False}, "yaxis": {"visible": False}}
    with browser.new_page() as page:
        page.add_script_tag(content=get_plotlyjs())
        page.evaluate("window.mxcorePlotly = Promise.resolve(Plotly), null")
        page.add_script_tag(content=f"{script('ChartView')}\nwindow.update = entry(ChartView);")
        for texts in (["", "b", ""], ["a", "", "c"]):
            dots = {"type": "scatter", "mode": "markers+text", "x": [0, 1, 2], "y": [0, 0, 0], "text": texts}
            figure = Chart("", {"data": [dots], "layout": bare}, pd.DataFrame()).page_json
            data = {"figure": figure, "height": 200, "colours": ["blue"]}
            page.evaluate("data => { update({ data, parentElement: document.body }) }", data)
            expect(page.locator(".textpoint text")).to_have_text([text for text in texts if text])
