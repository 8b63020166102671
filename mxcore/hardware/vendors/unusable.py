"""Files that we know and cannot use, so that a refusal can say what they are."""

import re
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.hardware.description import titled_field
from mxcore.hardware.vendors import cirq_device

# The keys that tell each kind, what it is, and why it will not do.
_BY_KEYS = (
    ({"hardware_description"}, "Quantify's hardware configuration", "It wires instruments to ports"),
    ({"elements", "edges"}, "Quantify's device configuration", "We do not read its elements and edges"),
    ({"cmd_def"}, "IBM's pulse defaults", "The chip is in the conf and props files"),
    ({"qubit_freq_est"}, "IBM's pulse defaults", "The chip is in the conf and props files"),
    (
        {"backend_name", "pending_jobs"},
        "the status of an IBM backend",
        "The chip is in the conf and props files",
    ),
    (
        {"calibration_set_id", "observations"},
        "IQM's calibration set",
        "The chip is in its quantum architecture",
    ),
    ({"quality_metric_set_id"}, "IQM's quality metrics", "The chip is in its quantum architecture"),
    ({"passes"}, "a compiler configuration, such as OpenQL's", "The chip is in the platform file"),
    ({"timestampMs", "metrics"}, "Google's calibration metrics", "The chip is in the device specification"),
)
_BY_CONTENT = (
    (rb"(?:\xef\xbb\xbf)?(?:\s*+//.*+)*+\s*+OPENQASM\b", "a circuit in OpenQASM, not a chip."),
    (rb"QISKIT[\x00-\x1f]", "a circuit in Qiskit's QPY, not a chip."),
    (
        rb"(?:\x12[\x03-\x08]\d++_\d++)++\x1a",
        "Cirq's device specification in binary. Save it as text, which is str(specification).",
    ),
)
_OTHER_BRAKET_DEVICES = {
    "simulators": "a simulator",
    "quera": "an analog device of neutral atoms",
    "xanadu": "a photonic device",
    "dwave": "an annealer",
}


def refuse_by_content(name: str, data: bytes) -> None:
    for pattern, what in _BY_CONTENT:
        if re.match(pattern, data):
            raise InputError(f"{name} is {what}")


def refuse_document(name: str, document: dict[str, Any], wanted: str) -> None:
    """`wanted` is "chip" or "grouping"."""
    if known := _kind_of(document):
        raise InputError(f"{name} is {known[0]}, from which mxcore cannot take a {wanted}. {known[1]}.")


def _kind_of(document: dict[str, Any]) -> tuple[str, str] | None:
    if "hardware_settings" in document or any(
        isinstance(value, list) and (key == "groups" or titled_field(key)[0] == "couplers")
        for key, value in document.items()
        if key != "edges" or "elements" not in document
    ):
        return None
    keys = set(document)
    for key in ("config_type", "backend", "deserialization_type"):
        if re.match(r"(quantify|qblox)[_.]scheduler", str(document.get(key))):
            is_device = re.search(r"circuit_to_device|QuantumDevice", document[key])
            keys |= {"elements", "edges"} if is_device else {"hardware_description"}
    for telling, what, why in _BY_KEYS:
        if telling <= keys:
            return what, why
    if "cirq_type" in document and not cirq_device.recognises(document):
        return f"Cirq's JSON for {quoted(document['cirq_type'])}", "We read that of a GridDevice"
    if isinstance(header := document.get("braketSchemaHeader"), dict):
        parts = str(header.get("name")).split(".")
        for provider, what in _OTHER_BRAKET_DEVICES.items():
            if provider in parts:
                return f"Amazon Braket's description of {what}", "It has no couplers with gates"
        if "paradigm" not in document:
            return f"Amazon Braket's {quoted(parts[-1])}", "Give the whole of device.properties.json()"
    return None
