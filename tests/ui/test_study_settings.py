import json

from mxcore.plots.studies.views import VIEWS
from mxcore.ui.pages.studies.picker import StudySettings
from mxcore.ui.pages.theory.sections import TheorySettings
from tests.helpers import ROOT


def test_the_frozen_settings_of_both_pages_open_whole():
    stored = json.loads((ROOT / "tests/data/formats/study-settings-v1.json").read_text(encoding="utf-8"))
    studies = StudySettings.model_validate(stored["studies"])
    theory = TheorySettings.model_validate(stored["theory"])
    assert {"studies": studies.model_dump(), "theory": theory.model_dump()} == stored
    assert (studies.study().k, studies.unchanged_study().devices) == ((3,), ("grid:11x11",))
    assert studies.view in VIEWS
