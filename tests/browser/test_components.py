"""Our components alone, in an empty page."""

import pandas as pd
import pytest
from playwright.sync_api import expect
from plotly.offline import get_plotlyjs

from mxcore.plots.chart import Chart
from mxcore.ui.widgets.components import asset_text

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


def test_texts_are_held_against_the_page_until_they_are_released(browser):
    steps = """async () => {
      const [held, tile, seen] = [new HeldTexts(), document.querySelector("p"), []];
      for (const step of [
        () => held.hold({ p: "<b>ours</b>", ".absent": "none" }),
        () => (tile.firstChild.nodeValue = "changed"),
        () => held.hold({ p: "landed" }),
        () => (tile.textContent = "replaced"),
        () => held.release(),
        () => (tile.textContent = "free"),
      ]) {
        await step();
        seen.push(tile.textContent);
      }
      return seen;
    }"""
    with browser.new_page() as page:
        page.set_content('<div data-testid="stElementContainer"><p>first</p></div>')
        page.add_script_tag(content=asset_text("preview/held_texts.js"))
        assert page.evaluate(steps) == ["<b>ours</b>", "<b>ours</b>", "landed", "landed", "replaced", "free"]


@pytest.mark.parametrize(("by_the_page", "at_the_end"), [("s=2", "?s=3"), ("s=4", "?s=4")])
def test_a_preview_that_has_waited_leaves_a_later_pages_link_alone(browser, by_the_page, at_the_end):
    steps = """async (byThePage) => {
      const preview = new Preview();
      preview.update({ data: { number: 1, texts: {}, query: "s=1" } });
      await preview.receive({ number: 3, texts: {}, query: "s=3" });
      history.replaceState(null, "", `?${byThePage}`);
      preview.update({ data: { number: 2, texts: {}, query: "s=2" } });
      return location.search;
    }"""
    script = asset_text("component.js", "preview/*.js").replace("export default", "")
    with browser.new_page() as page:
        page.route("**", lambda route: route.fulfill(content_type="text/html", body=""))
        page.goto("http://127.0.0.1/?s=1")
        page.add_script_tag(content=script)
        assert page.evaluate(steps, by_the_page) == at_the_end
