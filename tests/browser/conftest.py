import os
from pathlib import Path

import pytest

from tests.browser import driver


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    if driver.chromium_path() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No Chromium: the browser tests did not run.")
    with driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(browser, private_cache):
    with driver.Server() as server:
        yield server


@pytest.fixture
def visit(browser, server):
    """`visit("qec")` opens a page as a new visitor. The test fails on any traceback or console error."""
    tabs = []

    def open_tab(page="", scenario=None, **options):
        url = page if "://" in page else server.link(scenario, page) if scenario else f"{server.url}/{page}"
        tabs.append(driver.Tab(browser, url, **options))
        return tabs[-1]

    yield open_tab
    problems = [problem for tab in tabs if not tab.page.is_closed() for problem in tab.problems()]
    for tab in tabs:
        tab.close()
    assert not problems, server.log()[-4000:]
