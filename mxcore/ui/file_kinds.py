"""What a file in the wrong upload box is, and where it can be opened. Only its first bytes are looked at."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from mxcore.circuits.formats import QPY_MARK, is_stim
from mxcore.errors import InputError
from mxcore.tables import is_workbook
from mxcore.text import decode

_HEAD_BYTES = 20_000
_AS_CHIP = "in the sidebar, under Chip"
_AS_GROUPING = "on the Paint page, under Start from"
_ON_STUDIES = "Open it in the sidebar of the Studies page."
_ANY_TABLE = f"A grouping opens {_AS_GROUPING}, and a list of couplers {_AS_CHIP}."
_OUTPUT = "mxcore cannot open one."


class FileKind(NamedTuple):
    noun: str
    advice: str


KINDS = {
    "scenario": FileKind("a scenario", "Open it under Share, in the sidebar."),
    "link": FileKind("a link", "Paste its text into the browser's address bar."),
    "setup": FileKind("a setup", "Open it on the Wiring page, with Open a setup."),
    "device": FileKind("a chip's device file", f"Open it {_AS_CHIP}."),
    "grouping": FileKind("a grouping", f"Open it {_AS_GROUPING}."),
    "study": FileKind("a study file", _ON_STUDIES),
    "results": FileKind("a table of a study's results", _ON_STUDIES),
    "circuit": FileKind("a circuit", "Open it in the sidebar, under Algorithm, as your own circuit."),
    "spreadsheet": FileKind("a spreadsheet", _ANY_TABLE),
    "list": FileKind("a JSON list", _ANY_TABLE),
    "picture": FileKind("a picture", _OUTPUT),
    "pdf": FileKind("a PDF document", _OUTPUT),
    "page": FileKind("a web page or a report", "Open it in a browser."),
    "archive": FileKind("an archive or an office document", "Give the file that is inside it."),
}
_BY_FIRST_BYTES = {
    "circuit": (QPY_MARK,),
    "results": (b"PAR1",),
    "picture": (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"RIFF", b"II*\0", b"MM\0*"),
    "pdf": (b"%PDF",),
    "archive": (b"\x1f\x8b", b"7z\xbc\xaf"),
}
_OBJECT_WITH = r'\A\s*\{{(?s:.*?)"(?:{})"\s*:'.format
# The first that matches wins.
_BY_TEXT = (
    *((kind, rf'"format"\s*:\s*"mxcore-{kind}"') for kind in ("scenario", "setup", "device", "grouping")),
    ("scenario", _OBJECT_WITH("drawing|circuit")),
    ("setup", _OBJECT_WITH("cryostat|isolation_db|port_power_w")),
    ("grouping", _OBJECT_WITH("groups")),
    ("device", _OBJECT_WITH("couplers|coupling_map|backend_name|paradigm|architecture|hardware_settings")),
    ("list", r"\A\s*\[\s*\[\s*[\d\"]"),
    ("link", r"\A\s*https?://\S*[?&]s="),
    ("page", r"(?i)\A\s*<(?:!doctype html|html)"),
    ("picture", r"<svg\b"),
    ("device", r"<graphml\b|braket\.device_schema"),
    ("circuit", r"^[ \t]*(?:OPENQASM\s+\d|qreg\s+\w+\s*\[|qubit\s*\[|include\s+\"\w+\.inc\")"),
    ("study", r"^[ \t]*(?:(?:circuits|devices|schedulers)\s*=|\[\[times\]\]|\[per_device\.)"),
    ("results", r"\A.*\bformat_version\W+case\b"),
    ("grouping", r"(?i)\A\W*qubit\W+(?:switch|line)\b"),
    ("spreadsheet", r"\A(?:[^{}<\n,;\t]*[,;\t].*\n){2}"),
)


def kind_of(data: bytes) -> str | None:
    """A key of `KINDS`, or None if the file is like none of them."""
    if is_workbook(data):
        return "spreadsheet" if b"xl/" in data or not data.startswith(b"PK") else "archive"
    for kind, marks in _BY_FIRST_BYTES.items():
        if data.startswith(marks):
            return kind
    try:
        text = decode("The file", data[:_HEAD_BYTES])
    except InputError:
        return None
    found = next((kind for kind, mark in _BY_TEXT if re.search(mark, text, re.MULTILINE)), None)
    return found or ("circuit" if is_stim(text) else None)


def check_kind(name: str, data: bytes, *wanted: str) -> None:
    """Refuse a file that is plainly of none of the `wanted` kinds. The message names the first."""
    kind = kind_of(data)
    if kind and kind not in wanted:
        noun, advice = KINDS[kind]
        raise InputError(f"{name} is {noun}, not {KINDS[wanted[0]].noun}. {advice}") from None


def check_circuit(name: str, data: bytes) -> None:
    """Beforehand, since a circuit is read only as it is compiled."""
    check_kind(name, data, "circuit", "spreadsheet")  # a line of OpenQASM can look like a table's


@contextmanager
def expecting(name: str, data: bytes, *wanted: str) -> Iterator[None]:
    """Around a reader. If it refuses a file of another kind, the message says what the file is."""
    try:
        yield
    except InputError:
        check_kind(name, data, *wanted)
        raise
