import re

from playwright.sync_api import expect

from mxcore.ui.pages.crossbar.settings import CrossbarSettings
from mxcore.ui.scenario import CircuitChoice, Scenario, digest
from tests.crossbar.examples import qasm


def with_circuit(text):
    choice = CircuitChoice(name="mine.qasm", file=digest(text.encode()))
    settings = CrossbarSettings(
        circuit=choice, strategy="spinq", against="share", random_qubits=2, random_gates=10
    )
    return Scenario(pages={"crossbar": settings.model_dump(mode="json")}, files={choice.file: text.encode()})


def spin(tab, qubit):
    return tab.page.locator(f'[data-spin="{qubit}"]')


def shuttle(tab, qubit, direction):
    spin(tab, qubit).press("Enter")
    spin(tab, qubit).press(f"Arrow{direction}")


def test_a_schedule_plays_and_picked_moves_are_judged(visit):
    tab = visit("crossbar", with_circuit(qasm(8, "sqswap 0 1")))
    heading = tab.page.locator(".player h2")
    expect(tab.tile("Cycles")).to_have_text("5")
    expect(tab.page.locator(".barriers .open")).to_have_count(1)

    tab.button("By hand").click()
    spin(tab, 2).click()
    tab.button("Move left").click()
    expect(heading).to_have_text("Allowed")
    shuttle(tab, 5, "Right")
    expect(heading).to_have_text("Forbidden by R5")
    expect(tab.button("Make the moves")).to_be_disabled()
    shuttle(tab, 0, "Right")
    shuttle(tab, 7, "Left")
    expect(heading).to_have_text("Allowed")
    tab.button("Make the moves").click()
    expect(spin(tab, 7)).to_have_attribute("data-site", "2,3")

    tab.page.get_by_role("button", name="Schedule", exact=True).click()
    tab.page.get_by_label("Speed").select_option("20")
    tab.button("Play").click()
    expect(heading).to_have_text("Cycle 5 of 5")
    expect(spin(tab, 2)).to_have_attribute("data-site", "0,0")

    tab.choose("Strategy", "mxcore, parallel")
    expect(tab.tile("Cycles")).to_have_text("3")
    tab.page.get_by_role("slider", name="Cycle").press("End")
    tab.button("By hand").click()
    shuttle(tab, 3, "Up")
    expect(heading).not_to_have_text(re.compile("Cycle|Pick moves"))

    other = visit(tab.page.url)
    expect(other.tile("Cycles")).to_have_text("3")
    expect(other.page.locator(".player h2")).to_have_text(heading.inner_text())
    other.page.get_by_role("button", name="Schedule", exact=True).click()
    expect(other.page.locator(".player h2")).to_have_text("Cycle 3 of 3")
    expect(other.page.get_by_label("Speed")).to_have_value("20")
