import stim
from playwright.sync_api import expect

from mxcore.ui.scenario import Scenario

# Codes that fail this often are sampled in a few shots.
NOISY = Scenario(pages={"qec": {"noise": {"two_qubit": 0.008}}})


def test_painting_changes_the_cycle_and_travels_in_the_link(visit):
    tab = visit("qec", NOISY)
    expect(tab.tile("Logical error per round")).to_contain_text("%")
    tab.type("Qubits per line, k", 49)
    expect(tab.tile("Cycle time")).to_have_text("2.646 µs")
    circuit = stim.Circuit(tab.download("Stim circuit, Z basis").decode())
    assert len(circuit.shortest_graphlike_error()) == 5

    tab.paint(2, 6)
    expect(tab.tile("Drive lines")).to_have_text("2")
    expect(tab.tile("Cycle time")).not_to_have_text("2.646 µs")
    painted = tab.saved().lines()

    other = visit(tab.page.url)
    expect(other.tile("Drive lines")).to_have_text("2")
    assert other.lines() == painted
