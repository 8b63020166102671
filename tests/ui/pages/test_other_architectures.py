"""What is set on the pages of the pool and the crossbar takes effect, and is in the link."""

import pytest

from mxcore.ui.pages.crossbar import trends
from mxcore.ui.pages.pool import against_switches
from mxcore.ui.scenario import Chip, CircuitChoice, Scenario

SMALL = Scenario(chip=Chip(name="grid:2x3"), circuit=CircuitChoice(name="random:30"), k=3).restarted()


def figures(page):
    return {tile["figure"]: tile["number"] for each in page.components("Tiles") for tile in each["tiles"]}


def test_the_comparison_is_at_the_drawings_lines_until_channels_are_chosen(open_page, monkeypatch):
    monkeypatch.setattr(against_switches, "comparison_curve", lambda *_, **__: [])
    page = open_page("pool", SMALL.but(pages={"pool": {"view": "switches", "channels": 5}}))
    assert figures(page)["lines"] == 2
    # No k puts 6 qubits on 4 lines.
    assert figures(open_page(page.set("number_input", "Channels, M", 4)))["lines"] == 4
    page.set("number_input", "Channels, M", 6)
    assert (figures(page)["ratio"], figures(page)["pool_ratio"]) == (1, 1)
    assert figures(page.set("checkbox", "As many as your drawing has lines", True))["lines"] == 2


@pytest.fixture
def crossbar(open_page, monkeypatch):
    monkeypatch.setattr(trends, "_row", lambda *_: None)

    def open_at(player):
        stored = {"circuit": {"name": "random:20:4"}, "player": player}
        return open_page("crossbar", Scenario(pages={"crossbar": stored}))

    return open_at


def test_the_players_position_stays_until_the_schedule_changes(crossbar):
    page = crossbar({"cycle": 7, "speed": 5}).set("number_input", "Gates in a random circuit", 100)
    assert page.components("Player")[0]["position"] == {"cycle": 7, "speed": 5, "hand": None}
    assert page.set("selectbox", "Strategy", "spinq").stored["player"] == {
        "cycle": None,
        "speed": 5,
        "hand": None,
    }


@pytest.mark.parametrize(
    ("hand", "judged"),
    [
        ({"sites": [[0, 0], [2, 0], [1, 1], [0, 2]], "shuttles": [[0, "left"]]}, True),
        ({"sites": [[0, 0], [2, 0], [1, 1], [0, 2]], "sqswaps": [[0, 4]]}, False),
        ({"sites": [[0, 0], [2, 0], [1, 1], [0, 9]]}, False),
    ],
)
def test_moves_from_a_link_are_judged_if_they_fit_the_lattice(crossbar, hand, judged):
    [player] = crossbar({"cycle": 999_999, "hand": hand}).components("Player")
    assert player["position"]["cycle"] == player["cycles"] - 1
    assert bool(player["verdict"] and player["verdict"]["scene"]["violation"]) == judged
