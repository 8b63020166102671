import json

from mxcore.plots.studies.views import VIEWS
from mxcore.ui.pages.crossbar.settings import CrossbarSettings
from mxcore.ui.pages.pool.settings import PoolSettings
from mxcore.ui.pages.qec.settings import QecSettings
from mxcore.ui.pages.studies.settings import StudySettings
from mxcore.ui.pages.theory.sections import TheorySettings
from tests.helpers import ROOT


def test_the_frozen_settings_of_version_2_open_whole():
    stored = json.loads((ROOT / "tests/data/formats/study-settings-v2.json").read_text(encoding="utf-8"))
    for model in (StudySettings, CrossbarSettings, PoolSettings, QecSettings):
        read = model.model_validate(stored[model.page])
        assert read.model_dump(mode="json", exclude_unset=True) == stored[model.page]
    assert StudySettings.model_validate(stored["studies"]).showing("own", "quick").study().k == (3,)


def test_the_frozen_settings_of_both_pages_open_whole():
    stored = json.loads((ROOT / "tests/data/formats/study-settings-v1.json").read_text(encoding="utf-8"))
    studies = StudySettings.model_validate(stored["studies"])
    theory = TheorySettings.model_validate(stored["theory"])
    assert {"studies": studies.model_dump(exclude_unset=True), "theory": theory.model_dump()} == stored
    assert (studies.study().k, studies.unchanged_study().devices) == ((3,), ("grid:11x11",))
    assert studies.view in VIEWS
