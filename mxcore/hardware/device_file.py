"""Chips in and out: JSON both ways, and spreadsheets and vendors' files in."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from mxcore.errors import InputError
from mxcore.hardware.building import build_device
from mxcore.hardware.description import calibration_in_records, field_named, unread_keys, validated
from mxcore.hardware.device import CALIBRATION, Device, split_fields
from mxcore.hardware.device_sheets import describe_sheets
from mxcore.hardware.qubit_labels import number_ranges
from mxcore.hardware.unused import unused_notes
from mxcore.hardware.vendors import edge_list, graphml, ibm_configuration, ibm_table, recognising, unusable
from mxcore.hardware.vendors.graphs import describe_graph
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.tables import heading, is_workbook, read_sheets
from mxcore.text import check_version, decode, located

_KIND, _VERSION = "mxcore-device", 3
_SINCE_VERSION = dict.fromkeys(("absent_gates", "tunable", *CALIBRATION), 3)
"""The other fields that version 1 lacks came with version 2."""


def read_device_files(files: Sequence[tuple[str, bytes]]) -> Device:
    """The chip in one file, or in IBM's two, by name and content. Its `notes` say what was interpreted."""
    if not 1 <= len(files) <= 2:
        raise InputError(
            f"A chip is one file, or IBM's conf and props files together, not {len(files)} files."
        )
    notes: list[str] = []
    contents = [_read(name, data, notes) for name, data in files]
    with located(" with ".join(name for name, _ in files)):
        fields = contents[0]
        if len(files) > 1 or isinstance(fields, StatedChip):
            stated = [each if isinstance(each, StatedChip) else StatedChip("other") for each in contents]
            fields = recognising.combined(stated).fields(notes)
        is_ours = fields.pop("format", None) == _KIND
        described = validated({"name": PurePath(files[0][0]).stem or "chip"} | fields)
        device = build_device(described, notes, keeps_scale=is_ours)
    return _with_uncoupled_noted(device) if is_ours else device


def _read(name: str, data: bytes, notes: list[str]) -> StatedChip | dict[str, Any]:
    """What a vendor's file states, or the fields of a `ChipDescription`."""
    if not is_workbook(data):
        unusable.refuse_by_content(name, data)
        text = decode(name, data)
        if (document := recognising.document_in(name, text, notes)) is not None:
            return recognising.stated_in(name, document) or _json_fields(name, document, notes)
        for graph_format in (graphml, edge_list):
            if (graph := graph_format.parse(name, text)) is not None:
                notes.append(f"The chip was read as {graph_format.KIND}.")
                return describe_graph(name, graph, notes)
    sheets = read_sheets(name, data)
    if table := ibm_table.find_table(sheets):
        return ibm_table.read(table)
    return describe_sheets(name, sheets, notes)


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
    """A file that `read_device_files` opens as the same chip, in the oldest version that can hold it."""
    fields, later = split_fields(device)
    fields |= fields.pop("timing") | later
    kept = {key: value for key, value in fields.items() if value is not None and key != "notes"}
    version = max((_SINCE_VERSION.get(key, 2) for key in later), default=1)
    entries = ({"format": _KIND, "version": version} | kept).items()
    lines = (f'"{key}": {json.dumps(value, separators=(",", ":"), default=_plain)}' for key, value in entries)
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _plain(number: Any) -> Any:
    return number.item()  # a NumPy scalar


def _json_fields(name: str, document: Any, notes: list[str]) -> dict[str, Any]:
    if isinstance(document, list):
        notes += unused_notes("fields", unread_keys("couplers", document))
        with located(name):
            return {"couplers": document} | calibration_in_records({"couplers": document})
    check_version(name, document, _KIND, _VERSION)
    entries = list(document.items())
    for key, value in document.items():
        if heading(key) in ("timing", "times", "coherence") and isinstance(value, dict):
            entries.remove((key, value))
            entries += value.items()
    fields: dict[str, Any] = {}
    unknown, records = [], {}
    for key, stated in entries:
        with located(name):
            field, value = field_named(key, stated)
        if field in fields:
            raise InputError(f"{name} gives {field} twice.")
        if field:
            fields[field], records[field] = value, stated
            unknown += [f"{key}/{inner}" for inner in unread_keys(field, stated)]
        elif key not in ("format", "version", "processor_type"):
            unknown.append(key)
    if tunable := ibm_configuration.tunable_parts(document.get("processor_type")):
        fields.setdefault("tunable", tunable)
    elif "processor_type" in document:
        unknown.append("processor_type")
    if "couplers" not in fields:
        raise InputError(
            f'{name} is not a chip that we know. It has no "couplers", such as [[0, 1], [1, 2]], '
            f"nor {recognising.LOOKED_FOR}."
        )
    notes += unused_notes("fields", unknown)
    with located(name):
        return calibration_in_records(records) | fields | {"format": document.get("format")}
