import io
import re
import tomllib

import pandas as pd
from playwright.sync_api import expect

from mxcore.ui.scenario import Chip, CircuitChoice, Scenario

SMALL = 'circuits = ["random:30"]\ndevices = "grid:2x3"\nk = [2, 3, 6]\nschedulers = ["paper", "fast"]\n'


def own_study(text):
    small = Scenario(chip=Chip(name="grid:2x3"), circuit=CircuitChoice(name="random:30"))
    return small.but(pages={"studies": {"preset": "own", "changed": text}, "theory": {"samples": 10}})


def test_a_study_is_changed_run_downloaded_and_shared(visit):
    tab = visit("studies", own_study(SMALL))
    tab.type("Two-qubit gate times (ns)", "40, soon")
    expect(tab.page.get_by_text("is not a time")).to_be_visible()
    expect(tab.button("Run the study")).to_be_disabled()
    tab.type("Two-qubit gate times (ns)", "40, 0.2 us")
    expect(tab.page.get_by_text("12 cases on 1 compiled circuit")).to_be_visible()
    tab.button("Run the study").click()
    expect(tab.page.get_by_text("Fitted p")).to_be_visible()
    expect(tab.page.get_by_text("Your own sweep, 12 rows")).to_be_visible()
    tab.page.get_by_text("Gate times", exact=True).click()
    expect(tab.page.get_by_text("Added time over k and the gate times")).to_be_visible()
    results = pd.read_csv(io.BytesIO(tab.download("Results as CSV")))
    assert (len(results), set(results["t2q_ns"]), results["ratio"].min() >= 1) == (12, {40, 200}, True)
    shared = visit(tab.page.url)
    expect(shared.page.get_by_text("Added time over k and the gate times")).to_be_visible()
    assert tomllib.loads(shared.download("Study file").decode())["times"] == [{"t2q_ns": [40, 200]}]


def test_a_study_draws_as_it_runs_outlives_a_page_switch_and_can_be_cancelled(visit):
    tab = visit("studies", own_study(SMALL.replace("30", "20") + "seeds = 5000"))
    tab.button("Run the study").click()
    expect(tab.page.get_by_text("Ratio against k")).to_be_visible()
    tab.open("Does it scale?", "Theory")
    expect(tab.page.get_by_text("A toy model of layers")).to_be_visible()
    tab.open("Does it scale?", "Studies")
    expect(tab.page.get_by_text(re.compile("of 30,000 cases · about .* left"))).to_be_visible()
    tab.button("Cancel").click()
    expect(tab.page.get_by_text("Cancelled after")).to_be_visible()
    expect(tab.button("Resume")).to_be_enabled()


def test_the_toy_model_follows_its_slider(visit):
    tab = visit("theory", own_study(SMALL))
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(4)
    tab.page.get_by_role("slider", name="Chance of a gate on a coupler").press("ArrowRight")
    legend = "p₂ = 0.02: R²"
    expect(tab.page.get_by_text(legend)).to_be_visible()
    expect(visit(tab.page.url).page.get_by_text(legend)).to_be_visible()
