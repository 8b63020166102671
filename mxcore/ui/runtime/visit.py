"""All that the server holds of one visitor."""

import secrets
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol
from weakref import WeakValueDictionary

from mxcore.settings import limits
from mxcore.ui.links import Link, link_of
from mxcore.ui.runtime.history import History
from mxcore.ui.runtime.job import VisitorJobs
from mxcore.ui.runtime.sheets import Sheet, Strokes
from mxcore.ui.scenario import Chip, Drawing, Scenario

_DRAWINGS_KEPT = 20


class Download(NamedTuple):
    label: str
    name: str
    make: Callable[[], bytes | str] | None
    """Called at the click, beside any run of the page. None while there is nothing to save."""


class Panel(Protocol):
    """What a run of the page leaves for the socket, to answer strokes with until the next run."""

    def is_urgent(self, part: str) -> bool: ...
    def answer(self, strokes: Strokes, part: str) -> object: ...


@dataclass(eq=False)
class Visit:
    scenario: Scenario
    notice: str = ""
    """Shown over every page, until it is dismissed or the user goes on."""
    notice_of_replacing: str = ""
    """The last notice that said that the user's work was replaced, which a button beside it undoes."""
    presenting: bool = False
    token: str = field(default_factory=lambda: secrets.token_hex(16))
    """The secret in the addresses of its socket and downloads. It also tells it from an earlier visit."""
    origin: str | None = None
    """Of the page, as its browser told Streamlit."""
    jobs: VisitorJobs = field(default_factory=lambda: VisitorJobs(limits().jobs))
    sheets: dict[str, Sheet] = field(default_factory=dict)
    strokes: Strokes | None = None
    """The last that came by the socket. They wait here, since only a run may change the scenario."""
    panel: Panel | None = None
    downloads: dict[str, Download] = field(default_factory=dict)
    partial: bool = False
    """The page has stopped after its top, and the browser is to ask for the rest once it shows that."""
    runs: int = 0
    """Counts the runs of the page that have begun."""
    epoch: int = 0
    """Counts the times that the whole scenario was replaced, which every widget must then follow."""
    edition: int = 0
    """Counts the edits that Python made to a drawing, which every painter must then follow."""
    clicks: deque[Callable[[], object]] = field(default_factory=deque)
    """What the buttons that were clicked have yet to do."""
    toasts: deque[str] = field(default_factory=deque)
    """Short messages that have yet to be shown."""
    turn: threading.Lock = field(default_factory=threading.Lock)
    """Held by the run of the page that may change this visit."""
    drawings: dict[Chip, Drawing] = field(default_factory=dict)
    """Of the chips that the user has left, for when they come back."""
    set_aside: dict[str, tuple[Any, bytes]] = field(default_factory=dict)
    """By picker: the user's own choice and file, while they try a built-in one."""
    kept: dict[str, Any] = field(default_factory=dict)
    """What parts of the dashboard remember between runs, outside the scenario."""
    query: dict[str, str] = field(default_factory=dict)
    """What was last sent to the address bar."""
    _link: tuple[Scenario, Link] | None = None

    def __post_init__(self) -> None:
        self.history = History(self.scenario)
        visits[self.token] = self

    def is_new(self, strokes: Strokes | None) -> bool:
        """Strokes on an earlier edition are not: they come again, once the browser has made them anew."""
        if strokes is None or (strokes.token, strokes.edition) != (self.token, self.edition):
            return False
        sheet = self.sheets.get(strokes.sheet)
        return sheet is not None and strokes.revision > sheet.taken

    def query_of(self, link: Link) -> dict[str, str]:
        return {"s": link.code} | ({"present": "1"} if self.presenting else {})

    @property
    def link(self) -> Link:
        if self._link is None or self._link[0] is not self.scenario:
            link = link_of(self.scenario)
            if link.warning and not (self._link and self._link[1].warning):
                self.toasts.append(link.warning)
            self._link = self.scenario, link
        return self._link[1]

    def update(self, **changes: Any) -> None:
        if any(getattr(self.scenario, name) != value for name, value in changes.items()):
            self.scenario = self.scenario.but(**changes)

    def redraw(self, **changes: Any) -> None:
        """An update that replaces a drawing in the browser."""
        if changes.get("chip", self.scenario.chip) != self.scenario.chip:
            self._leave_chip()
        self.update(**changes)
        self.edition += 1
        self.history.edited = True

    def open(self, scenario: Scenario) -> None:
        self._leave_chip()
        self.scenario, self.notice = scenario, ""
        self.epoch += 1
        self.edition += 1

    def step(self, back: bool) -> None:
        self.open(self.history.step(self.scenario, back=back))

    def _leave_chip(self) -> None:
        chip, files = self.scenario.chip, self.scenario.files
        self.drawings.pop(chip, None)
        self.drawings[chip] = self.scenario.drawing
        for stale in list(self.drawings)[:-_DRAWINGS_KEPT]:
            del self.drawings[stale]
        if chip.file and chip.file in files:
            self.set_aside["chip"] = chip, files[chip.file]


visits: WeakValueDictionary[str, Visit] = WeakValueDictionary()
"""By token. A visit lasts as long as Streamlit keeps its session."""
