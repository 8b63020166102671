import json
import subprocess
from pathlib import Path

import pytest
from playwright._impl._driver import compute_driver_executable

from tests.helpers import ROOT


@pytest.fixture(scope="module")
def js():
    """`js(code)` runs beside the painter's document and undo, in the Node.js that Playwright brings."""
    scripts = [ROOT / "assets" / "painter" / name for name in ("undo.js", "document.js")]
    command = [compute_driver_executable()[0], Path(__file__).with_name("evaluate.js"), *scripts]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as node:

        def evaluate(code):
            print(json.dumps(code), file=node.stdin, flush=True)
            answer = json.loads(node.stdout.readline())
            assert "error" not in answer, answer["error"]
            return answer["value"]

        yield evaluate
