"""Which vendor's format a file has, by its content."""

import re
from collections.abc import Sequence
from typing import Any

from mxcore.errors import InputError
from mxcore.hardware.vendors import braket, ibm_configuration, ibm_properties, ibm_table, openql, rigetti
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.text import located, looks_like_json, parse_json

_JSON_FORMATS = (ibm_properties, ibm_configuration, braket, rigetti, openql)
_IBM_CALIBRATIONS = (ibm_properties.KIND, ibm_table.KIND)
_JSON_IN_A_STRING = re.compile(r'\s*"\s*\{(?:\s|\\[nrt])*\\"')
_COMMENTS_ABOVE_JSON = re.compile(r'(?:\s*+(?:#|//).*+)++(?=\s*+(?:\{|\[\s*+[\[{]|"\s*+\{))')
LOOKED_FOR = (
    'IBM\'s "coupling_map" or "qubits" and "gates", Amazon Braket\'s "paradigm", Rigetti\'s "architecture" '
    'or OpenQL\'s "hardware_settings"'
)


def json_document(name: str, text: str) -> Any:
    """The parsed JSON, or None if the text is none. Braket's may come inside a string."""
    text = openql.without_comments(text)
    if comments := _COMMENTS_ABOVE_JSON.match(text):
        text = "\n" * comments[0].count("\n") + text[comments.end() :]
    if not (looks_like_json(text) or _JSON_IN_A_STRING.match(text)):
        return None
    document = parse_json(name, text)
    if isinstance(document, dict):
        document = document.get("deviceCapabilities") or document
    if isinstance(document, str):
        document = parse_json(name, document)
    if not isinstance(document, dict | list):
        raise InputError(f"{name} holds neither a JSON object nor a list.")
    return document


def stated_in_json(name: str, document: dict[str, Any]) -> StatedChip | None:
    for vendor in _JSON_FORMATS:
        if vendor.recognises(document):
            with located(f"{name}, read as {vendor.KIND}"):
                return vendor.read(document)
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
