import json

from mxcore import Heat, Setup
from mxcore.ui.links import read_scenario_file
from mxcore.ui.pages.design.question import Question
from tests.helpers import ROOT

STORED = json.loads((ROOT / "tests/data/formats/design-settings-v1.json").read_bytes())


def first_version(pages):
    notices, fields = [], {"format": "mxcore-scenario", "version": 1, "pages": pages, "pinned": [{}]}
    return read_scenario_file(json.dumps(fields).encode(), notices.append), notices


def test_a_question_from_a_first_version_link_opens_whole():
    stored = STORED["design"]
    assert Question.model_validate(stored).model_dump(mode="json", include=set(stored)) == stored


def test_the_figures_of_two_pages_become_the_setup_of_every_design():
    own = STORED["wiring"]
    scenario, notices = first_version(STORED | {"setup": {"figures": {"tones": 3}}})
    expected = Setup(tones=3, t1_us=own["t1_us"], t2_us=own["t2_us"], heat=Heat(**own["heat"]))
    assert (scenario.setup, scenario.pinned[0].setup, notices) == (expected, expected, [])
    assert list(scenario.pages) == ["design"]


def test_a_damaged_setup_costs_only_the_setup():
    scenario, [notice] = first_version({"setup": {"figures": {"ways": 1}}})
    assert (scenario.setup, len(scenario.pinned), "setup is damaged" in notice) == (Setup(), 1, True)
