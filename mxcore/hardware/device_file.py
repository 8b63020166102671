"""Chips in and out: JSON both ways, and coupler lists from spreadsheets."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import PurePath
from typing import Any

from pydantic import ValidationError

from mxcore.errors import InputError, quoted
from mxcore.hardware.description import TIMING_FIELDS, Description, build_device, field_named
from mxcore.hardware.device import Device
from mxcore.hardware.device_sheets import describe_sheets
from mxcore.tables import heading, is_workbook, read_sheets
from mxcore.text import check_version, decode, located, looks_like_json, parse_json

_KIND, _VERSION = "mxcore-device", 2
_MOST_KEYS_NAMED = 6


def read_device(name: str, data: bytes) -> Device:
    """The chip in a file's content, whatever its name ends with. Its `notes` say what was interpreted."""
    notes: list[str] = []
    is_ours = False
    if not is_workbook(data) and looks_like_json(text := decode(name, data)):
        document = parse_json(name, text)
        is_ours = isinstance(document, dict) and document.get("format") == _KIND
        fields = _json_fields(name, document, notes)
    else:
        fields = describe_sheets(name, read_sheets(name, data), notes)
    with located(name):
        return build_device(
            _validated({"name": PurePath(name).stem or "chip"} | fields), notes, keeps_scale=is_ours
        )


def device_json(device: Device) -> str:
    """A file that `read_device` opens as the same chip."""
    fields = asdict(device)
    fields |= fields.pop("timing")
    kept = {
        key: value
        for key, value in fields.items()
        if value is not None and key not in ("notes", "skipped_qubits")
    }
    entries = ({"format": _KIND, "version": _VERSION} | kept).items()
    lines = (f'"{key}": {json.dumps(value, separators=(",", ":"), default=_plain)}' for key, value in entries)
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _plain(number: Any) -> Any:
    return number.item()  # a NumPy scalar


def _json_fields(name: str, document: Any, notes: list[str]) -> dict[str, Any]:
    if isinstance(document, list):
        return {"couplers": document}
    check_version(name, document, _KIND, _VERSION)
    entries = list(document.items())
    for key, value in document.items():
        if heading(key) in ("timing", "times", "coherence") and isinstance(value, dict):
            entries.remove((key, value))
            entries += value.items()
    fields: dict[str, Any] = {}
    unknown = []
    for key, value in entries:
        with located(name):
            field, value = field_named(key, value)
        if field in fields:
            raise InputError(f"{name} gives {field} twice.")
        if field:
            fields[field] = value
        elif key not in ("format", "version"):
            unknown.append(quoted(key, 30))
    if "couplers" not in fields:
        raise InputError(f'{name} has no "couplers": a list of pairs of qubits, such as [[0, 1], [1, 2]].')
    if unknown:
        more = " and others" * (len(unknown) > _MOST_KEYS_NAMED)
        notes.append(
            f"In the chip's file, these were not used: {', '.join(unknown[:_MOST_KEYS_NAMED])}{more}."
        )
    return fields


def _validated(fields: dict[str, Any]) -> Description:
    given = {key: value for key, value in fields.items() if value is not None}
    given["timing"] = {key: given.pop(key) for key in TIMING_FIELDS if key in given}
    try:
        return Description.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        field, *positions = first["loc"]
        entry = f", entry {positions[0] + 1}" if positions and isinstance(positions[0], int) else ""
        if field == "timing":
            field = positions[0] if positions else "times"
        cause = (
            first.get("ctx", {}).get("error")
            or f"{quoted(first['input'])} cannot stand here ({first['msg'].split(',')[0].lower()})."
        )
        raise InputError(f"{field}{entry}: {cause}") from None
