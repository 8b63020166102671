"""The calibration table that IBM's platform offers as CSV: a row for each qubit, its couplers in one cell."""

import re

from mxcore.errors import InputError, quoted
from mxcore.hardware.description import BY_QUBIT_FIELDS, field_named, frequency_ghz, titled_field
from mxcore.hardware.device import Coupler
from mxcore.hardware.device_sheets import column_title, titles_without_repeats, with_units_in_titles
from mxcore.hardware.qubit_labels import qubit_number
from mxcore.hardware.timing import check_time
from mxcore.hardware.unused import unused_notes
from mxcore.hardware.vendors.ibm_configuration import RZZ_BOUNDS
from mxcore.hardware.vendors.stated import StatedChip
from mxcore.tables import Row, heading
from mxcore.text import located
from mxcore.units import parse_number

KIND = "IBM's calibration table"
_TWO_QUBIT_ERRORS = {
    "cnoterror": "cx",
    "cxerror": "cx",
    "ecrerror": "ecr",
    "czerror": "cz",
    "rzzerror": "rzz",
}
_ONE_QUBIT_ERRORS = {
    "xsxerror": "sx",
    "sxerror": "sx",
    "paulixerror": "x",
    "rxerror": "rx",
    "iderror": "id",
    "measureerror": "measure",
    "readouterror": "measure",
    "readoutassignmenterror": "measure",
}
_NO_VALUE = ("nan", "n/a", "na", "none", "null", "-")
_PULSES = ("sx", "x", "rx")
_OPERATIONAL = dict.fromkeys(("", "yes", "true", "1"), True) | dict.fromkeys(("no", "false", "0"), False)
_ENTRY = re.compile(r"[a-z]{0,4}(?:(\d{1,9})[_-])?(\d{1,9}) ?:(.*)", re.IGNORECASE | re.DOTALL)
_BETWEEN_ENTRIES = re.compile(r";|,(?= ?[a-z]{0,4}\d{1,9}(?:[_-]\d{1,9})? ?:)", re.IGNORECASE)


def find_table(sheets: list[list[Row]]) -> list[Row] | None:
    """From the header on: a column of qubits, and one whose cells hold entries such as 1_2:68."""
    for sheet in sheets:
        start = next((at for at, row in enumerate(sheet) if "qubit" in map(heading, row.cells)), None)
        if start is not None:
            columns = [at for at, title in enumerate(sheet[start].cells) if _is_for_couplers(title)]
            if any(_ENTRY.match(row.cell(column)) for row in sheet[start + 1 :] for column in columns):
                return sheet[start:]
    return None


def read(table: list[Row]) -> StatedChip:
    header, *rows = with_units_in_titles(table)
    rows = [
        row._replace(cells=["" if cell.lower() in _NO_VALUE else cell for cell in row.cells]) for row in rows
    ]
    chip = StatedChip(KIND, gates={"rz", "sx", "x"}, angle_bounds=[RZZ_BOUNDS])
    titles = titles_without_repeats(header.cells)
    lengths: dict[Coupler, float] = {}
    errors: dict[tuple[str, Coupler], float | None] = {}
    for row in rows:
        if any(row.cells) and not row.is_comment and row.cells != header.cells:
            with located(row.place):
                _take_row(chip, titles, row, lengths, errors)
    chip.pairs = {pair for _, pair in errors}
    # A length may be listed at both ends of a coupler that runs one way; the errors show which way.
    chip.pairs |= {pair for pair in lengths if pair[::-1] not in chip.pairs or not errors}
    named = {gate for gate, _ in errors}
    if not named:
        named = {"cz" if all(pair[::-1] in chip.pairs for pair in chip.pairs) else "ecr"}
        chip.notes.append(f"The table does not name the two-qubit gate, which was taken to be {min(named)}.")
    chip.gates |= named
    of_any_gate = chip.pairs - {pair for _, pair in errors}
    for gate, pair in errors:
        chip.sites.setdefault(gate, set(of_any_gate)).add(pair)
    if any(heading(title) == "rxerror" for title in header.cells):
        chip.gates.add("rx")
    for pair in chip.pairs:
        if (ns := lengths.get(pair, lengths.get(pair[::-1]))) is not None:
            chip.gate_ns |= {(gate, pair): ns for gate in named}
    if strays := {qubit for pair in chip.pairs for qubit in pair} - chip.qubits:
        chip.notes.append(f"Qubit {min(strays)} has a coupler but no row, so the chip's medians apply to it.")
    chip.errors |= {(gate, tuple(pair)): error for (gate, pair), error in errors.items()}
    filled = {
        at for row in (header, *rows) if not row.is_comment for at, cell in enumerate(row.cells) if cell
    }
    columns = (column_title(titles, at) for at in sorted(filled))
    chip.notes += unused_notes("columns", (title for title in columns if not _is_used(title)))
    return chip


def _take_row(
    chip: StatedChip,
    titles: list[str],
    row: Row,
    lengths: dict[Coupler, float],
    errors: dict[tuple[str, Coupler], float | None],
) -> None:
    qubit = qubit_number(row.cell([heading(title) for title in titles].index("qubit")))
    if qubit in chip.qubits:
        raise InputError(f"Qubit {qubit} is listed twice.")
    chip.qubits.add(qubit)
    filled = [(title, cell) for title, cell in zip(titles, row.cells, strict=False) if cell]
    partners: list[Coupler] = []
    for title, cell in filled:
        if gate := _gate_of(title):
            for pair, error in _entries(qubit, cell):
                what = f"{title.strip()} of qubits {pair[0]} and {pair[1]}"
                errors[gate, pair] = (
                    parse_number(error, what) if error.lower() not in ("", *_NO_VALUE) else None
                )
                partners.append(pair)
    for title, cell in filled:
        if titled_field(title)[0] == "t2q_ns":
            entries = _entries(qubit, cell) if ":" in cell else [(pair, cell) for pair in partners]
            lengths |= {pair: check_time(title, field_named(title, ns)[1]) for pair, ns in entries if ns}
        else:
            _take_cell(chip, qubit, title, cell)


def _take_cell(chip: StatedChip, qubit: int, title: str, cell: str) -> None:
    field, of_qubit = titled_field(title)[0], f"{title.strip()} of qubit {qubit}"
    if heading(title) == "operational":
        if cell.lower() not in _OPERATIONAL:
            raise InputError(f"Operational must be Yes or No, not {quoted(cell)}.")
        if not _OPERATIONAL[cell.lower()]:
            chip.dead_qubits.add(qubit)
    elif heading(title) in _ONE_QUBIT_ERRORS:
        chip.errors.setdefault((_ONE_QUBIT_ERRORS[heading(title)], (qubit,)), parse_number(cell, of_qubit))
    elif field == "frequencies_ghz":
        chip.frequencies_ghz[qubit] = frequency_ghz(title, cell)
    elif field in BY_QUBIT_FIELDS:
        with located(f"Qubit {qubit}"):
            getattr(chip, field)[qubit] = field_named(title, cell)[1]
    elif gates := {"t1q_ns": _PULSES, "measure_ns": ("measure",), "reset_ns": ("reset",)}.get(field or ""):
        ns = check_time(title, field_named(title, cell)[1])
        chip.gate_ns |= {(gate, (qubit,)): ns for gate in gates}


def _entries(qubit: int, cell: str) -> list[tuple[Coupler, str]]:
    """From "1_2:68;1_0:68", or from "2:68;0:68" in the row of qubit 1."""
    entries = []
    for part in filter(None, map(str.strip, _BETWEEN_ENTRIES.split(cell))):
        if not (entry := _ENTRY.fullmatch(part)):
            raise InputError(f"{quoted(part)} is not a coupler and its value, such as 1_2:68.")
        entries.append(((int(entry[1] or qubit), int(entry[2])), entry[3].strip()))
    return entries


def _gate_of(title: str) -> str | None:
    return _TWO_QUBIT_ERRORS.get(heading(title).removesuffix("rate"))


def _is_for_couplers(title: str) -> bool:
    return titled_field(title)[0] == "t2q_ns" or _gate_of(title) is not None


def _is_used(title: str) -> bool:
    fields = ("t1q_ns", "measure_ns", "reset_ns", "frequencies_ghz", *BY_QUBIT_FIELDS)
    return (
        heading(title) in ("qubit", "operational", *_ONE_QUBIT_ERRORS)
        or titled_field(title)[0] in fields
        or _is_for_couplers(title)
    )
