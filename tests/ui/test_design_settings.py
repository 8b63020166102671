import json

import pytest

from mxcore.ui.pages.design.question import Question
from mxcore.ui.pages.wiring.settings import WiringSettings
from tests.helpers import ROOT


@pytest.mark.parametrize(("page", "model"), [("design", Question), ("wiring", WiringSettings)])
def test_settings_from_a_first_version_link_open_whole(page, model):
    stored = json.loads((ROOT / "tests/data/formats/design-settings-v1.json").read_bytes())[page]
    assert model.model_validate(stored).model_dump(mode="json", include=set(stored)) == stored
