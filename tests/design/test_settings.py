import json

import pytest

from mxcore.ui.design.figures import Figures
from mxcore.ui.design.question import Question
from tests.helpers import ROOT


@pytest.mark.parametrize(("page", "model"), [("design", Question), ("wiring", Figures)])
def test_settings_from_a_first_version_link_open_whole(page, model):
    stored = json.loads((ROOT / "tests/data/formats/design-settings-v1.json").read_bytes())[page]
    assert model.model_validate(stored).model_dump(mode="json", include=set(stored)) == stored
