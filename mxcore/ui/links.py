"""Scenarios to and from files and links."""

import base64
import json
import lzma
import zlib
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from pydantic import ValidationError

from mxcore.errors import InputError
from mxcore.settings import check_limit, limits
from mxcore.ui.file_kinds import expecting
from mxcore.ui.migration import from_version_1
from mxcore.ui.scenario import VERSION, Scenario, digest
from mxcore.ui.unknown_keys import unknown_keys_notice

# A scenario holds several of the user's files, each a third larger in base64.
FILES_IN_A_SCENARIO = 4
_FORMAT = "mxcore-scenario"
# Past this, web servers and chat programs begin to refuse or cut links.
_LONGEST_LINK = 16_000
_LARGEST_FILE_IN_A_LINK = 300_000
_LARGEST_UNPACKED_LINK = 8_000_000
# A larger file follows the JSON as an xz stream. That halves a calibrated chip, and no stroke packs it again.
_LARGEST_FILE_IN_THE_JSON = 4_000
_XZ_FOR_TEXT = [{"id": lzma.FILTER_LZMA2, "lc": 1, "pb": 0, "dict_size": 2**19}]
_XZ_BEGINS, _MOST_XZ_MEMORY = b"\xfd7zXZ", 2**22

Notify = Callable[[str], object]
"""Takes a notice about what was ignored."""


class Link(NamedTuple):
    code: str
    warning: str
    """Empty, unless something had to stay out or the link is too long even so."""


def scenario_file(scenario: Scenario) -> bytes:
    fields = {"format": _FORMAT, "version": VERSION} | scenario.without_unused_files().model_dump(mode="json")
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in fields.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def read_scenario_file(data: bytes, notify: Notify = lambda _: None) -> Scenario:
    what = f"The scenario file has {len(data):,} bytes, and may have {FILES_IN_A_SCENARIO} times the limit"
    check_limit("bytes", len(data) / FILES_IN_A_SCENARIO, what)
    with expecting("This file", data, "scenario"):
        fields = _json_object(data, "scenario file")
        if fields.get("format") != _FORMAT:
            raise InputError("This is not an mxcore scenario file.")
    return _scenario(fields, "scenario file", notify)


def link_of(scenario: Scenario) -> Link:
    for travelling, left_out in _ever_smaller(scenario.without_unused_files()):
        small = {
            key: data for key, data in travelling.files.items() if len(data) <= _LARGEST_FILE_IN_THE_JSON
        }
        text = travelling.but(files=small).model_dump_json(exclude_none=True)
        streams = (_as_xz(data) for key, data in travelling.files.items() if key not in small)
        code = base64.urlsafe_b64encode(zlib.compress(text.encode()) + b"".join(streams)).decode().rstrip("=")
        if len(code) <= _LONGEST_LINK:
            lacks = " and ".join(left_out)
            return Link(code, lacks and f"The link has no room for {lacks}. The scenario file holds all.")
    too_long = f"This link has {len(code):,} characters, which servers and chat programs may refuse or cut."
    return Link(code, f"{too_long} The scenario file holds all.")


@lru_cache(maxsize=16)
def _as_xz(data: bytes) -> bytes:
    return lzma.compress(data, filters=_XZ_FOR_TEXT)


def _ever_smaller(scenario: Scenario) -> Iterator[tuple[Scenario, list[str]]]:
    """Without the user's files, the largest first, then pinned designs, then the names of the lines."""
    files, pinned, drawing = scenario.files, scenario.pinned, scenario.drawing
    by_size = sorted(files, key=lambda key: len(files[key]))
    kept = [key for key in by_size if len(files[key]) <= _LARGEST_FILE_IN_A_LINK]
    while True:
        missing = {
            "a file of yours": len(kept) < len(files),
            "a pinned design": len(pinned) < len(scenario.pinned),
            "the names of your lines": drawing is not scenario.drawing,
        }
        smaller = scenario.but(files={key: files[key] for key in kept}, pinned=pinned, drawing=drawing)
        yield smaller, [what for what, is_missing in missing.items() if is_missing]
        if kept:
            kept.pop()
        elif pinned:
            pinned = pinned[:-1]
        elif drawing.line_names:
            drawing = drawing.but(line_names=())
        else:
            return


def read_link(code: str, notify: Notify = lambda _: None) -> Scenario:
    try:
        # A cut can leave one character of a group of four, which holds no whole byte.
        text, *files = _unpacked(base64.urlsafe_b64decode((code[:-1] if len(code) % 4 == 1 else code) + "=="))
    except InputError:
        raise
    except (ValueError, zlib.error, lzma.LZMAError):
        raise InputError("The link is damaged.") from None
    scenario = _scenario(_json_object(text, "link"), "link", notify)
    return scenario.but(files=scenario.files | {digest(data): data for data in files})


def _unpacked(packed: bytes) -> Iterator[bytes]:
    """The JSON, and then each large file. Anything else at the end is what a chat program has added."""
    unpacker: Any = zlib.decompressobj()
    room = min(limits().bytes, _LARGEST_UNPACKED_LINK)
    while True:
        data = unpacker.decompress(packed, room + 1)
        if (room := room - len(data)) < 0:
            raise InputError("The link holds too much.")
        if not unpacker.eof:
            raise InputError("The link was cut short. Copy the whole of it.")
        yield data
        if not (packed := unpacker.unused_data).startswith(_XZ_BEGINS):
            return
        unpacker = lzma.LZMADecompressor(lzma.FORMAT_XZ, _MOST_XZ_MEMORY)


def _json_object(data: bytes, what: str) -> dict:
    try:
        fields = json.loads(data)
    except UnicodeDecodeError:
        raise InputError(f"The {what} is not UTF-8 text.") from None
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise InputError(f"The {what} is damaged or cut short: it is not a whole JSON object.")
    return fields


def _scenario(fields: dict, what: str, notify: Notify) -> Scenario:
    version = fields.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"The {what} is damaged: it has no version.")
    if version > VERSION:
        raise InputError(
            f"The {what} is of version {version}, from a newer mxcore. Update mxcore to open it."
        )
    if version == 1:
        fields = from_version_1(fields, notify)
    try:
        scenario = Scenario.model_validate_json(json.dumps(fields))
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))[:80] or "its start"
        problem = first["msg"].removeprefix("Value error, ").rstrip(".")
        raise InputError(f"The {what} is damaged at {place}: {problem}.") from None
    for data in scenario.files.values():
        check_limit("bytes", len(data), f"A file in the {what} has {len(data):,} bytes")
    # Compiled circuits are shared between visitors by digest, so a digest must be earned by the content.
    if any(key != digest(data) for key, data in scenario.files.items()):
        raise InputError(f"The {what} is damaged: a file inside it has been changed.")
    # A user's own chip is read later, in a worker.
    for design in (scenario.design, *scenario.pinned):
        if design.chip.file is None:
            scenario.with_design(design).grouping()
    fields.pop("format", None)
    if notice := unknown_keys_notice(fields, scenario, f"The {what}"):
        notify(notice)
    return scenario
