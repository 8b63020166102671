from playwright.sync_api import expect

from mxcore.ui.scenario import Chip, CircuitChoice, Scenario

SMALL = Scenario(chip=Chip(name="grid:2x3"), circuit=CircuitChoice(name="random:60"), k=3).restarted()


def test_channels_reach_the_baseline_travel_in_the_link_and_count_in_the_other_views(visit):
    tab = visit("pool", SMALL.but(pages={"pool": {"channels": 2}}))
    expect(tab.tile("Depth expansion")).not_to_have_text("1.000×")
    tab.type("Channels, M", 6)
    expect(tab.tile("Depth expansion")).to_have_text("1.000×")
    assert tab.download("Schedule as CSV").decode("utf-8-sig").startswith("name,qubits,start_slot")

    tab = visit(tab.page.url)
    expect(tab.tile("Depth expansion")).to_have_text("1.000×")
    tab.page.get_by_text("Pool or switches", exact=True).click()
    expect(tab.tile("Drive lines")).to_have_text("6")
    tab.page.get_by_text("As many as your drawing has lines").click()
    expect(tab.tile("Drive lines")).to_have_text("2")
    expect(tab.page.get_by_text("What the pool gains").first).to_be_visible()
    tab.page.get_by_text("Shan's benchmarks", exact=True).first.click()
    expect(tab.page.get_by_text("Rise in utilisation on Belem")).to_be_visible()
