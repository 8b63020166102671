"""Scenarios to and from files and links."""

import base64
import json
import zlib
from typing import NamedTuple

from pydantic import ValidationError

from mxcore.errors import InputError
from mxcore.settings import check_limit, limits
from mxcore.ui.scenario import VERSION, Scenario, digest

# A scenario holds several of the user's files, each a third larger in base64.
FILES_IN_A_SCENARIO = 4
_FORMAT = "mxcore-scenario"
# Past this, web servers and chat programs begin to refuse or cut links.
_LONGEST_LINK = 16_000
_LARGEST_FILE_IN_A_LINK = 300_000
_LARGEST_UNPACKED_LINK = 8_000_000


class Link(NamedTuple):
    code: str
    whole: bool
    """False if a file of the user's, or a pinned design, had to stay out."""


def scenario_file(scenario: Scenario) -> bytes:
    fields = {"format": _FORMAT, "version": VERSION} | scenario.without_unused_files().model_dump(mode="json")
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in fields.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def read_scenario_file(data: bytes) -> Scenario:
    what = f"The scenario file has {len(data):,} bytes, and may have {FILES_IN_A_SCENARIO} times the limit"
    check_limit("bytes", len(data) / FILES_IN_A_SCENARIO, what)
    fields = _json_object(data, "scenario file")
    if fields.get("format") != _FORMAT:
        raise InputError("This is not an mxcore scenario file.")
    return _scenario(fields, "scenario file")


def link_of(scenario: Scenario) -> Link:
    """While the link would be too long, leaves out users' files, the largest first, then pinned designs."""
    files = scenario.without_unused_files().files
    kept = sorted(
        (key for key in files if len(files[key]) <= _LARGEST_FILE_IN_A_LINK), key=lambda key: len(files[key])
    )
    pinned = list(scenario.pinned)
    while True:
        travelling = scenario.but(files={key: files[key] for key in kept}, pinned=tuple(pinned))
        text = travelling.model_dump_json(exclude_none=True)
        code = base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")
        if len(code) <= _LONGEST_LINK or not (kept or pinned):
            return Link(code, len(kept) == len(files) and len(pinned) == len(scenario.pinned))
        (kept or pinned).pop()


def read_link(code: str) -> Scenario:
    unpacker = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(code + "==")
        text = unpacker.decompress(packed, min(limits().bytes, _LARGEST_UNPACKED_LINK))
    except (ValueError, zlib.error):
        raise InputError("The link is damaged.") from None
    if not unpacker.eof:
        problem = "holds too much" if unpacker.unconsumed_tail else "was cut short. Copy the whole of it"
        raise InputError(f"The link {problem}.")
    return _scenario(_json_object(text, "link"), "link")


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


def _scenario(fields: dict, what: str) -> Scenario:
    version = fields.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"The {what} is damaged: it has no version.")
    if version > VERSION:
        raise InputError(
            f"The {what} is of version {version}, from a newer mxcore. Update mxcore to open it."
        )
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
    for design in (scenario.design, *scenario.pinned):
        if design.chip.file is None or design.chip.file in scenario.files:
            scenario.with_design(design).grouping()
    return scenario
