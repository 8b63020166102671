"""Make the manual's pictures again: `make screenshots`."""

import tempfile
from pathlib import Path

from tests.browser.driver import Server, Tab, chromium
from tests.manual import TUTORIAL, follow

FOLDER = Path(__file__).parent / "images"
SHOTS = {
    "paint": ("", "light"),
    "presentation": ("?example=router-hides-it&present=1", "dark"),
    **{page: (page, "light") for page in ("design", "wiring", "studies", "pool", "crossbar", "qec")},
}


def tutorial_pictures() -> None:
    """The files that the tutorial's commands write, as a browser shows them."""
    with tempfile.TemporaryDirectory() as folder:
        follow(TUTORIAL, folder)
        with chromium() as browser:
            for name, height in {"rows": 720, "checkerboard": 720, "report": 1100}.items():
                page = browser.new_page(viewport={"width": 1280, "height": height})
                page.goto((Path(folder) / f"{name}.html").as_uri())
                page.locator(".main-svg").first.wait_for()
                page.wait_for_timeout(1000)
                page.screenshot(path=FOLDER / f"tutorial-{name}.png")


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    tutorial_pictures()
    with Server() as server, chromium() as browser:
        for name, (address, scheme) in SHOTS.items():
            tab = Tab(browser, f"{server.url}/{address}", color_scheme=scheme, device_scale_factor=1.5)
            tab.page.set_default_timeout(600_000)
            tab.settle().page.wait_for_timeout(1000)
            if problems := tab.problems():
                raise RuntimeError(f"{name}: {problems}")
            tab.page.screenshot(path=FOLDER / f"{name}.png")
            tab.close()


if __name__ == "__main__":
    main()
