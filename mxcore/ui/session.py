"""One visitor's state: the scenario, kept in step with the URL."""

from collections import deque
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from pydantic import ValidationError

from mxcore.errors import InputError
from mxcore.settings import check_limit
from mxcore.ui import gallery
from mxcore.ui.links import Link, link_of, read_link
from mxcore.ui.scenario import MOST_PINNED, Chip, Design, Drawing, Scenario, Settings, digest, opening_example

S = TypeVar("S", bound=Settings)
_DRAWINGS_KEPT = 20


@dataclass
class Visit:
    scenario: Scenario
    epoch: int = 0
    """Counts the times that the whole scenario was replaced, which every widget must then follow."""
    notice: str = ""
    presenting: bool = False
    link: Link | None = None
    drawings: dict[Chip, Drawing] = field(default_factory=dict)
    """Of the chips that the user has left, for when they come back."""
    set_aside: dict[str, tuple[Any, bytes]] = field(default_factory=dict)
    """By picker: the user's own choice and file, while they try a built-in one."""
    # A request may still carry a URL of a few strokes ago; opening that would undo them.
    own_links: deque[int] = field(default_factory=lambda: deque(maxlen=500))


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit(opening_example(), presenting="present" in st.query_params)
    return st.session_state["visit"]


def scenario() -> Scenario:
    return visit().scenario


def update(**changes: Any) -> Scenario:
    """Change fields of the scenario, and the URL with them."""
    current = visit()
    if any(getattr(current.scenario, name) != value for name, value in changes.items()):
        current.scenario, current.link = current.scenario.but(**changes), None
        write_url()
    return current.scenario


def keep_drawing() -> None:
    """Before the chip changes."""
    current = visit()
    chip, files = current.scenario.chip, current.scenario.files
    current.drawings[chip] = current.scenario.drawing
    for stale in list(current.drawings)[:-_DRAWINGS_KEPT]:
        del current.drawings[stale]
    if chip.file and chip.file in files:
        current.set_aside["chip"] = chip, files[chip.file]


def open_scenario(opened: Scenario) -> None:
    keep_drawing()
    current = visit()
    current.scenario, current.link, current.notice = opened, None, ""
    current.epoch += 1


def open_in_painter(design: Design) -> None:
    open_scenario(scenario().with_design(design))
    st.switch_page("paint.py")


def pin(design: Design) -> None:
    """Keep a design for the Compare page."""
    pinned = scenario().pinned
    if design not in pinned:
        if len(pinned) == MOST_PINNED:
            raise InputError(f"{MOST_PINNED} designs are pinned already. Remove one on the Compare page.")
        update(pinned=(*pinned, design))


def keep_file(data: bytes) -> str:
    """Put a user's file into the scenario. It stays for as long as a setting holds the digest returned."""
    check_limit("bytes", len(data), f"The file has {len(data):,} bytes")
    key = digest(data)
    update(files=scenario().without_unused_files().files | {key: data})
    return key


def page_settings(page: str, model: type[S]) -> S:
    """A page's own part of the scenario."""
    stored = scenario().pages.get(page, {})
    try:
        return model.model_validate(stored)
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))[:80] or "all of them"
        visit().notice = f"The link's settings for this page are damaged ({place}), so it shows its defaults."
        save_page_settings(page, model())
        st.rerun()


def save_page_settings(page: str, settings: Settings) -> None:
    update(pages=scenario().pages | {page: settings.model_dump(mode="json")})


def link() -> Link:
    current = visit()
    if current.link is None:
        current.link = link_of(current.scenario)
        current.own_links.append(hash(current.link.code))
    return current.link


def read_url() -> None:
    current = visit()
    name, value = ("example", st.query_params["example"]) if "example" in st.query_params else ("s", None)
    value = value or st.query_params.get("s")
    if value is None or hash(value) in current.own_links:
        return
    try:
        open_scenario(gallery.scenario(value) if name == "example" else read_link(value))
    except InputError as error:
        current.notice = f"This link could not be opened, so you see another scenario. {error}"
    current.own_links.append(hash(value))


def write_url() -> None:
    """Streamlit clears the URL on a page switch, so this is called on every run."""
    wanted = {"s": link().code} | ({"present": "1"} if visit().presenting else {})
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)
