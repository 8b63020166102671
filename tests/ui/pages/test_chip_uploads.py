"""The upload box takes a vendor's file, and the chip that it stores keeps what the file states."""

import json

from tests.browser.scenarios import quick
from tests.hardware import vendor_files as files


def test_each_couplers_own_gates_survive_the_upload(open_page):
    page = open_page("wiring", quick("grid:2x2")).set("selectbox", "Chip", "own")
    page.upload("Coupler list or vendor's file", "lab.qpu", json.dumps(files.QUILC).encode())
    assert "Using lab.qpu" in page.text
    assert ("cz", (2, 10)) in page.visit.scenario.device().absent_gates
