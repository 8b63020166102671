"""Make the manual's pictures again: `make screenshots`."""

from pathlib import Path

from tests.browser.driver import Server, Tab, chromium

FOLDER = Path(__file__).parent / "images"
SHOTS = {
    "paint": ("", "light"),
    "presentation": ("?example=router-hides-it&present=1", "dark"),
    **{page: (page, "light") for page in ("design", "wiring", "studies", "pool", "crossbar", "qec")},
}


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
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
