"""Chips in and out: JSON both ways, and coupler lists from spreadsheets."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from pydantic import ValidationError

from mxcore.errors import InputError, quoted
from mxcore.hardware.building import build_device
from mxcore.hardware.description import TIMING_FIELDS, ChipDescription, field_named
from mxcore.hardware.device import Device, split_fields
from mxcore.hardware.device_sheets import describe_sheets
from mxcore.hardware.qubit_labels import number_ranges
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
        described = _validated({"name": PurePath(name).stem or "chip"} | fields)
        device = build_device(described, notes, keeps_scale=is_ours)
    return _with_uncoupled_noted(device) if is_ours else device


def _with_uncoupled_noted(device: Device) -> Device:
    """Release 0.1 saved the numbers that a chip skips as qubits, and its files cannot tell the two apart."""
    alone = [qubit for qubit, couplers in device.graph.degree if not couplers]
    if not (alone and device.couplers) or device.skipped_qubits:
        return device
    note = (
        f"Qubits {number_ranges(alone)} have no coupler, but the saved chip counts them, so they have lines. "
        "If the chip skips those numbers, load it again from its original file."
    )
    return replace(device, notes=(*device.notes, note))


def device_json(device: Device) -> str:
    """A file that `read_device` opens as the same chip, in the oldest version that can hold it."""
    fields, later = split_fields(device)
    fields |= fields.pop("timing") | later
    kept = {key: value for key, value in fields.items() if value is not None and key != "notes"}
    entries = ({"format": _KIND, "version": _VERSION if later else 1} | kept).items()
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


def _validated(fields: dict[str, Any]) -> ChipDescription:
    given = {key: value for key, value in fields.items() if value is not None}
    given["timing"] = {key: given.pop(key) for key in TIMING_FIELDS if key in given}
    try:
        return ChipDescription.model_validate(given)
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
