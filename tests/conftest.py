import gc
import os
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

EXAMPLES = Path(sys.prefix) / "examples"
"""The cache that `make test` fills, as the image's build does. Without it the tests take longer."""

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a server or a file's fixtures go to one process, which sets them up once."""
    for item in items:
        server = (
            "public" if "public" in item.fixturenames else "server" if "visit" in item.fixturenames else ""
        )
        in_browser = item.nodeid.startswith("tests/browser/")
        item.add_marker(pytest.mark.xdist_group((in_browser and server) or item.nodeid.split("::")[0]))


def pytest_collection_finish():
    gc.freeze()  # or each full collection walks all that the tests have imported


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Tests neither read nor fill the user's cache of compiled circuits."""
    os.environ["MXCORE_CACHE_DIR"] = str(tmp_path_factory.mktemp("cache"))
    if EXAMPLES.exists():
        shutil.copytree(EXAMPLES, os.environ["MXCORE_CACHE_DIR"], dirs_exist_ok=True)
