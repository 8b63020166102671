import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.browser import driver
from tests.helpers import ROOT

# With no graphics card, a spinner takes a whole core from the server that it waits for.
STILL = """const sheet = new CSSStyleSheet();
sheet.replaceSync("*, ::before, ::after { animation: none !important; transition: none !important }");
document.adoptedStyleSheets.push(sheet);"""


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
def start_server(browser, private_cache, tmp_path_factory):
    """Starts `mxcore app` as installed from a wheel built now, so the tests see what users get."""
    folder = tmp_path_factory.mktemp("wheel")
    site, python = folder / "site", [sys.executable, "-m"]
    subprocess.run([*python, "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    install = ["pip", "install", "--quiet", "--no-deps", "--no-index", "--target", site]
    subprocess.run([*python, *install, *folder.glob("*.whl")], check=True)
    _lend_kernels(site)
    command, paths = [site / "bin" / "mxcore", "app"], {"PYTHONPATH": str(site)}
    return lambda base="", **env: driver.Server(command, paths | env, base=base)


def _lend_kernels(site):
    """Compiling them again would take minutes. Numba knows a source file by its size and time."""
    for kernel in (ROOT / "mxcore").rglob("*.nb[ic]"):
        source = kernel.parent.with_name(kernel.name.split(".")[0] + ".py")
        if source.exists():
            shutil.copystat(source, site / source.relative_to(ROOT))
            (site / kernel.relative_to(ROOT)).parent.mkdir(exist_ok=True)
            shutil.copy(kernel, site / kernel.relative_to(ROOT))


@pytest.fixture(scope="session")
def server(start_server):
    with start_server() as server:
        yield server


@pytest.fixture(scope="session")
def public(start_server):
    """Under a base path, as behind a proxy."""
    with start_server(base="/lab/demo", MXCORE_PUBLIC="1") as server:
        yield server


@pytest.fixture(scope="session")
def profile(browser, tmp_path_factory):
    with driver.profile(browser, tmp_path_factory.mktemp("profile")) as context:
        yield context


@pytest.fixture
def visit(browser, profile, request):
    """`visit("qec")` opens a page as a new visitor. The test fails on any traceback or console error."""
    tabs, server = [], request.getfixturevalue("public" if "public" in request.fixturenames else "server")

    def open_tab(page="", scenario=None, prepare=None, **options):
        url = page if "://" in page else server.link(scenario, page) if scenario else f"{server.url}/{page}"

        def prepare_page(page):
            page.add_init_script(STILL)
            if prepare:
                prepare(page)

        tabs.append(driver.Tab(browser, url, prepare_page, shared=profile, **options))
        return tabs[-1]

    yield open_tab
    problems = [problem for tab in tabs if not tab.page.is_closed() for problem in tab.problems()]
    for tab in tabs:
        tab.close()
    print(server.log()[-4000:])  # pytest shows it if the test has failed
    assert not problems
