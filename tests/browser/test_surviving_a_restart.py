"""Last of the tests on the shared server, by its name, since those after it would find nothing in memory."""

from playwright.sync_api import expect

from tests.browser.scenarios import quick


def test_an_open_tab_outlives_a_restart(server, visit):
    tab = visit(scenario=quick())
    tab.paint(0, 20)
    tab.saved().button("Start from").click()
    tab.button("Checkerboard").click()
    expect(tab.tile("Lines saved")).to_have_text("20")
    tab.settle().page.keyboard.press("Escape")
    checkerboard = tab.lines()
    server.restart()
    # Loaded before any visitor, by the main thread. A download's thread that did so would end the server.
    assert any("qiskit/_accelerate" in part.path for part in server.process.memory_maps())
    tab.page.locator("[data-test-connection-state=CONNECTED]").wait_for()
    assert tab.settle().lines() == checkerboard
    tab.paint(24)
    expect(tab.tile("Lines saved")).to_have_text("19")
    tab.button("Start from").click()
    tab.button("Trivial").click()
    expect(tab.page.locator('[data-qubit="1"]')).to_have_attribute("data-line", "0")
    tab.close()  # it has logged its lost connection
