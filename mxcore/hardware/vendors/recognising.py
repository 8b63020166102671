"""Which vendor's format a file has, by its content."""

import re
from collections.abc import Sequence
from typing import Any

from mxcore.errors import InputError
from mxcore.hardware.unused import unused_notes
from mxcore.hardware.vendors import (
    braket,
    cirq_device,
    cirq_specification,
    ibm_configuration,
    ibm_properties,
    ibm_table,
    iqm,
    openql,
    quilc,
    rigetti,
    text_proto,
    unusable,
)
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.settings import check_limit
from mxcore.text import located, looks_like_json, parse_json

_FORMATS = (
    ibm_properties,
    ibm_configuration,
    braket,
    rigetti,
    openql,
    quilc,
    iqm,
    cirq_specification,
    cirq_device,
)
_IBM_CALIBRATIONS = (ibm_properties.KIND, ibm_table.KIND)
_JSON_IN_A_STRING = re.compile(r'\s*"\s*\{(?:\s|\\[nrt])*\\"')
_COMMENTS_ABOVE_JSON = re.compile(r'(?:\s*+(?:#|//).*+)++(?=\s*+(?:\{|\[\s*+[\[{]|"\s*+\{))')
LOOKED_FOR = (
    'IBM\'s "coupling_map" or "qubits" and "gates", Amazon Braket\'s "paradigm", Rigetti\'s "architecture" '
    'or "1Q", OpenQL\'s "hardware_settings" or Cirq\'s "valid_qubits"'
)


def document_in(name: str, text: str, notes: list[str]) -> Any:
    """The parsed JSON or protocol buffer, or None if the text is neither. Braket's may come in a string."""
    text = openql.without_comments(text)
    if comments := _COMMENTS_ABOVE_JSON.match(text):
        text = "\n" * comments[0].count("\n") + text[comments.end() :]
    if not (looks_like_json(text) or _JSON_IN_A_STRING.match(text)):
        is_specification = cirq_specification.is_text_form(text)
        return text_proto.parse(name, text, cirq_specification.REPEATED_FIELDS) if is_specification else None
    skipped: list[str] = []
    document = parse_json(name, text, skipped if openql.is_platform(text) else None)
    notes += unused_notes("parts, which OpenQL skips too,", skipped)
    if isinstance(document, dict):
        document = document.get("deviceCapabilities") or document
    if isinstance(document, str):
        document = parse_json(name, document)
    if not isinstance(document, dict | list):
        raise InputError(f"{name} holds neither a JSON object nor a list.")
    _check_nesting(name, document)
    return document


def _check_nesting(name: str, document: Any) -> None:
    level, depth = [document], 0
    while level:
        depth += 1
        check_limit("nesting", depth, f"{name} is nested too deeply")
        inner = (each for outer in level for each in (outer.values() if isinstance(outer, dict) else outer))
        level = [each for each in inner if isinstance(each, dict | list)]


def stated_in(name: str, document: dict[str, Any] | list[Any]) -> StatedChip | None:
    """None if it is no vendor's. A server may reply with a list of chips, which must then hold just one."""
    first, *others = document if isinstance(document, list) and document else [document]
    if not isinstance(first, dict):
        return None
    unusable.refuse_document(name, first, "chip")
    for vendor in _FORMATS:
        if vendor.recognises(first):
            with located(f"{name}, read as {vendor.KIND}"):
                if others:
                    raise InputError(f"It lists {len(document):,} chips. Keep one of them.")
                return vendor.read(first)
    return None


def combined(files: Sequence[StatedChip]) -> StatedChip:
    """One chip from one file, or from IBM's two."""
    if len(files) == 1:
        chip = files[0]
        if chip.kind == ibm_configuration.KIND:
            chip.notes.append("The chip's times are in IBM's props file, which can be given as well.")
        elif chip.kind in _IBM_CALIBRATIONS:
            chip.notes.append(
                "The chip's dt and coordinates are in IBM's conf file, which can be given as well."
            )
            return ibm_properties.without_fractional_gates(chip)
        return chip
    configurations = [chip for chip in files if chip.kind == ibm_configuration.KIND]
    calibrations = [chip for chip in files if chip.kind in _IBM_CALIBRATIONS]
    if len(configurations) != 1 or len(calibrations) != 1:
        raise InputError(
            "Two files make one chip only if they are IBM's conf file and its props or calibration table."
        )
    return ibm_configuration.calibrated(*configurations, *calibrations)
