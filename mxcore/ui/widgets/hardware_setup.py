"""The setup, which all pages share and links carry: reading it, changing it, and boxes for its figures."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from pydantic import JsonValue, field_validator

from mxcore.ui.runtime import session
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import PageSettings
from mxcore.ui.widgets.boxes import edit_options
from mxcore.wiring.setup import Setup
from mxcore.wiring.setup_file import changed_figures, setup_from


class SetupSettings(PageSettings):
    page = "setup"
    figures: dict[str, JsonValue] = {}  # noqa: RUF012, since pydantic copies it
    """Those that are not the default, as in a setup's file."""

    @field_validator("figures")
    @classmethod
    def _possible(cls, figures: dict[str, JsonValue]) -> dict[str, JsonValue]:
        setup_from(figures)
        return figures


def current() -> Setup:
    """The defaults, for a link that has no setup."""
    stored = session.scenario().pages.get(SetupSettings.page)
    return remember("setup", stored, lambda: setup_from(session.settings(SetupSettings).figures))


def store(setup: Setup) -> Setup:
    if setup != current():
        session.save(SetupSettings(figures=changed_figures(setup)))
    return setup


def change(figures: dict[str, Any]) -> Setup:
    return store(current().but(**figures))


def start_from(setup: Setup) -> None:
    """Store a setup that does not come from the boxes, which must then forget what was typed into them."""
    with session.change():
        store(setup)
        _starts()["count"] += 1


def _starts() -> Counter[str]:
    return session.kept("setup starts", Counter)


def box_key(key: str) -> str:
    return f"{key}-{_starts()['count']}"


def edit(names: Iterable[str], *, key: str) -> Setup:
    """A box for each of these figures."""
    before = current()
    after = edit_options(before, names, key=box_key(key))
    return change({name: value for name, value in vars(after).items() if value != getattr(before, name)})
