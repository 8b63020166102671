"""A chip as spreadsheets hold it: a table of couplers, and perhaps one of qubits and some settings."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import chain, pairwise
from statistics import median
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.hardware.description import (
    FIRST_ENDS,
    FREQUENCY_UNITS,
    QUBIT_TITLES,
    SECOND_ENDS,
    TIME_UNITS,
    add_own_figure,
    field_named,
    frequency_ghz,
    is_time,
    suits,
    titled_field,
    units_of,
)
from mxcore.hardware.qubit_labels import is_qubit, qubit_number
from mxcore.hardware.timing import TIME_NAMES, check_time
from mxcore.hardware.unused import unused_notes
from mxcore.tables import Row, heading
from mxcore.text import located
from mxcore.units import parse_number

_PAIR_TITLES = ("coupler", "couplers", "pair", "edge", "qubits", "coupling")
_END_TITLES = (
    ("qubit0", "qubit1"),
    ("node1", "node2"),
    *(("qubit", second) for second in ("coupledto", "neighbour", "neighbor", "qubit")),
)
_AXES = (("x", "y"), ("col", "row"), ("column", "row"))
_UNITS = {*TIME_UNITS, *FREQUENCY_UNITS, "um", "mm"}
_NO_SETTINGS = (None, "couplers", "coordinates", "qubit_numbers", "frequencies_ghz")
_OWN_TIME_OF = {"t1q_ns": "*", "t2q_ns": "*", "measure_ns": "measure", "reset_ns": "reset"}


@dataclass
class _Columns:
    """What the columns under a header hold."""

    qubits: tuple[int, ...]
    """One column for a table of qubits; for couplers two, or the same one twice if a cell holds both."""
    titles: list[str] = field(default_factory=list)
    places: list[tuple[int, int]] = field(default_factory=list)
    """The x and y columns for each of `qubits`."""
    times: dict[int, str] = field(default_factory=dict)
    frequency: int | None = None
    calibration: dict[int, str] = field(default_factory=dict)
    is_titled: bool = True

    @property
    def used(self) -> set[int | None]:
        return {*self.qubits, *chain(*self.places), *self.times, *self.calibration, self.frequency}


@dataclass
class _SheetContents:
    fields: dict[str, Any] = field(default_factory=dict)
    couplers: list[tuple[int, ...]] = field(default_factory=list)
    qubits: set[int] = field(default_factory=set)
    coordinates: dict[int, tuple[float, float]] = field(default_factory=dict)
    frequencies_ghz: dict[int, float] = field(default_factory=dict)
    calibration: dict[str, Any] = field(default_factory=dict)
    with_gaps: set[str] = field(default_factory=set)
    unused_columns: dict[str, None] = field(default_factory=dict)
    unused_settings: list[str] = field(default_factory=list)
    times: dict[str, dict[tuple[int, ...], float]] = field(default_factory=lambda: defaultdict(dict))


def describe_sheets(name: str, sheets: list[list[Row]], notes: list[str]) -> dict[str, Any]:
    """The fields of a `ChipDescription`."""
    found = _SheetContents()
    for sheet in sheets:
        table = None
        sheet = _with_plain_titles(with_units_in_titles(sheet))
        titled = any(_header(row.cells) for row in sheet)
        for row in sheet:
            with located(row.place):
                if header := _header(row.cells):
                    table = header
                    _note_unused(row, table, found)
                elif row.is_comment or _take_setting(row, found):
                    continue
                elif table or (not titled and not found.couplers and (table := _untitled(row))):
                    _take_row(row, table, found)
                elif len(row.cells) > 1 and re.match(r"[-+−]?\.?\d", row.cells[1]):
                    found.unused_settings.append(row.cells[0])
    notes += unused_notes("columns", found.unused_columns) + unused_notes("rows", found.unused_settings)
    if not found.couplers:
        raise InputError(f"{name} lists no couplers. It needs two columns of qubits, qubit1 and qubit2.")
    found.fields |= {"qubit_numbers": sorted(found.qubits), "frequencies_ghz": found.frequencies_ghz}
    found.fields |= found.calibration
    return (
        found.fields | _times(found, notes) | {"couplers": found.couplers, "coordinates": found.coordinates}
    )


def with_units_in_titles(sheet: list[Row]) -> list[Row]:
    """A row of units below a header, such as "-, -, us", becomes part of its titles."""
    joined: list[Row] = []
    for row in sheet:
        units = [heading(cell) for cell in row.cells]
        if not (
            joined
            and (_UNITS.intersection(units) or "%" in row.cells)
            and not any(map(is_qubit, row.cells))
            and _header(joined[-1].cells)
        ):
            joined.append(row)
            continue
        titles = list(joined[-1].cells)
        for column, (title, unit) in enumerate(zip(titles, units, strict=False)):
            name, own_unit = titled_field(title)
            if units_of(name) and unit and (unit not in units_of(name) or own_unit not in ("", unit)):
                raise InputError(f"{row.place}: {quoted(title)} cannot be in {quoted(row.cells[column])}.")
            if unit in _UNITS and not own_unit and not heading(title).endswith(("hz", "um", "mm")):
                titles[column] = f"{title} ({unit})"
            elif row.cells[column] == "%":
                titles[column] = f"{title} (%)"
        joined[-1] = joined[-1]._replace(cells=titles)
    return joined


def _with_plain_titles(sheet: list[Row]) -> list[Row]:
    """ "q1, q2" above bare numbers is a header; above other labels it is a coupler."""
    plain = list(sheet)
    for position, (row, below) in enumerate(pairwise(sheet)):
        words = [heading(cell) for cell in row.cells]
        for pair in (("q0", "q1"), ("q1", "q2")):
            if set(pair) <= set(words) and all(below.cell(words.index(word)).isdecimal() for word in pair):
                titles = dict(zip(pair, ("qubit1", "qubit2"), strict=True))
                plain[position] = row._replace(cells=[titles.get(heading(cell), cell) for cell in row.cells])
    return plain


def _header(cells: list[str]) -> _Columns | None:
    words = [heading(cell) for cell in cells]
    if len(words) < 2 or any(word.isdecimal() for word in words):
        return None
    qubits = _end_columns(words)
    if not qubits:
        return None
    table = _Columns(qubits, titles_without_repeats(cells))
    units = ("", "um", "mm")
    for ends in (("",),) if len(qubits) == 1 else (("1", "2"), ("a", "b"), ("0", "1")):
        for x, y, unit in ((x, y, unit) for x, y in _AXES for unit in units):
            if all(axis + end + unit in words for axis in (x, y) for end in ends) and not table.places:
                table.places = [(words.index(x + end + unit), words.index(y + end + unit)) for end in ends]
    taken = table.used
    for column, title in enumerate(table.titles):
        if column not in taken:
            if suits(title, len(qubits)):
                earlier = (titled_field(each)[0] for each in table.calibration.values())
                if titled_field(title)[0] not in earlier:
                    table.calibration[column] = title
            elif is_time(titled_field(title)[0] or ""):
                table.times[column] = title
            elif titled_field(title)[0] == "frequencies_ghz" and len(qubits) == 1:
                table.frequency = column
    return table


def titles_without_repeats(titles: list[str]) -> list[str]:
    """Of several columns for one time or frequency the first counts. The others get titles that say so."""
    first: dict[str | None, int] = {}
    distinct = []
    for column, title in enumerate(titles):
        name = titled_field(title)[0]
        is_repeat = units_of(name) and first.setdefault(name, column) != column
        distinct.append(
            f"{title} (column {column + 1} repeats column {first[name] + 1})" if is_repeat else title
        )
    return distinct


def column_title(titles: list[str], column: int) -> str:
    return (titles[column] if column < len(titles) else "") or f"column {column + 1} (no title)"


def _note_unused(row: Row, table: _Columns, found: _SheetContents) -> None:
    used = table.used
    for column, cell in enumerate(row.cells):
        if cell and column not in used:
            found.unused_columns[column_title(table.titles, column)] = None


def _end_columns(words: list[str]) -> tuple[int, ...]:
    for first, second in _END_TITLES:
        if first in words and second in words[words.index(first) + 1 :]:
            return words.index(first), words.index(second, words.index(first) + 1)
    first_ends = [column for column, word in enumerate(words) if word in FIRST_ENDS - {"q1"}]
    second_ends = [column for column, word in enumerate(words) if word in SECOND_ENDS - {"q2"}]
    if first_ends and second_ends:
        return first_ends[0], second_ends[0]
    for titles, count in ((QUBIT_TITLES, 1), (_PAIR_TITLES, 2)):
        for title in titles:
            if title in words:
                return (words.index(title),) * count
    return ()


def _untitled(row: Row) -> _Columns | None:
    """The table that this row opens, if it is a coupler and no title."""
    if len(row.cells) == 1:
        return (
            _Columns((0, 0)) if len(ends := _ends(row.cells[0])) == 2 and all(map(is_qubit, ends)) else None
        )
    return _Columns((0, 1), is_titled=False) if is_qubit(row.cells[0]) else None


def _ends(cell: str) -> list[str]:
    return re.split(r"[\s,;_<>–-]+", cell.strip("[]() "))


def _take_setting(row: Row, found: _SheetContents) -> bool:
    """A row such as "t1q, 25 ns"."""
    if [heading(cell) for cell in row.cells[1:]] == ["value"]:
        return True
    if len(row.cells) < 2 or titled_field(row.cells[0])[0] in _NO_SETTINGS:
        return False
    setting, value = field_named(row.cells[0], " ".join(row.cells[1:]))
    if setting is None:
        found.unused_settings.append(row.cells[0])
    elif found.fields.setdefault(setting, value) != value:
        raise InputError(f"{quoted(row.cells[0])} is given twice, with different values.")
    return True


def _take_row(row: Row, table: _Columns, found: _SheetContents) -> None:
    labels = [row.cell(column) for column in table.qubits]
    if len(row.cells) == 1 and not re.search(r"\d", row.cells[0]):
        return  # the title of the next table
    if len(row.cells) > 2 and not table.is_titled:
        raise InputError(
            "With more than two columns, a header must say which are qubit1 and qubit2: "
            "a third number could be a weight, a time or another neighbour."
        )
    _note_unused(row, table, found)
    if len(set(table.qubits)) < len(labels):
        labels = _ends(labels[0])
    if len(labels) != len(table.qubits) or not all(labels):
        raise InputError("A coupler needs two qubits." if len(table.qubits) == 2 else "The qubit is missing.")
    qubits = tuple(map(qubit_number, labels))
    if len(qubits) == 2:
        found.couplers.append(qubits)
    elif qubits[0] in found.qubits:
        raise InputError(f"Qubit {qubits[0]} is listed twice.")
    else:
        found.qubits.add(qubits[0])
    for qubit, (x, y) in zip(qubits, table.places, strict=False):
        if row.cell(x) or row.cell(y):
            place = parse_number(row.cell(x), "x"), parse_number(row.cell(y), "y")
            if found.coordinates.setdefault(qubit, place) != place:
                raise InputError(f"Qubit {qubit} is given two different places.")
    if table.frequency is not None and (cell := row.cell(table.frequency)):
        found.frequencies_ghz[qubits[0]] = frequency_ghz(table.titles[table.frequency], cell)
    for column, title in table.calibration.items():
        if row.cell(column):
            add_own_figure(found.calibration, title, qubits, row.cell(column))
    for column, title in table.times.items():
        if row.cell(column):
            time, value = field_named(title, row.cell(column))
            if time in TIME_NAMES:
                check_time(TIME_NAMES[time], value)
            elif not value > 0:
                raise InputError(f"{title} must be more than 0.")
            found.times[str(time)][qubits] = value
        else:
            found.with_gaps.add(title)


def _times(found: _SheetContents, notes: list[str]) -> dict[str, Any]:
    """The median of each column of times, and the gates whose own times differ."""
    fields: dict[str, Any] = {"gate_ns": []}
    notes += [
        f"Where {quoted(title)} is empty, the chip's own or median value applies."
        for title in sorted(found.with_gaps)
    ]
    for time, values in found.times.items():
        fields[time] = found.fields.get(time, median(values.values()))
        if set(values.values()) == {fields[time]}:
            continue
        if time in _OWN_TIME_OF and len(next(iter(values))) == (2 if time == "t2q_ns" else 1):
            fields["gate_ns"] += [(_OWN_TIME_OF[time], qubits, ns) for qubits, ns in values.items()]
        else:
            label = time[:-3].upper() if time.endswith("_us") else time[:-3]
            unit = "µs" if time.endswith("_us") else "ns"
            notes.append(f"{label} differs across the chip; {fields[time]:g} {unit} was used for all of it.")
    return fields
