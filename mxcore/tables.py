"""Tables out and in, as CSV or .xlsx. Text stays text in a spreadsheet, and comes back as it was."""

from __future__ import annotations

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit, limits
from mxcore.text import check_size, decode

if TYPE_CHECKING:
    import pandas as pd

TABLE_FORMATS = ("csv", "tsv", "xlsx", "json", "parquet")
# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SEPARATORS = ("\t", ";", ",", "|")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ROWS_PER_QUBIT = 20
_BYTES_PER_CELL = 10
_EXCEL_ROWS = 1 << 20


class Row(NamedTuple):
    place: str
    """For messages: "wiring.csv, line 7"."""
    cells: list[str]
    """Trimmed, and never all empty."""

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith(("# ", "//")) or (self.cells[0][:1] == "#" and len(self.cells) == 1)

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def table_bytes(frame: pd.DataFrame, file_format: str) -> bytes:
    """In one of `TABLE_FORMATS`."""
    if file_format == "xlsx":
        return xlsx_bytes(frame)
    if file_format == "json":
        return (frame.to_json(orient="records") + "\n").encode()
    if file_format == "parquet":
        return frame.to_parquet(index=False)
    return csv_bytes(frame, "\t" if file_format == "tsv" else ",")


def csv_bytes(frame: pd.DataFrame, separator: str = ",") -> bytes:
    """Without a byte-order mark Excel garbles µ and accents. ASCII needs none, which spares scripts."""
    import pandas as pd

    def as_text(cell: object) -> object:
        return "'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else cell

    safe = frame.rename(columns=as_text)
    for position, dtype in enumerate(safe.dtypes):
        if dtype.kind == "O":
            safe.isetitem(
                position, pd.Series(map(as_text, safe.iloc[:, position].tolist()), safe.index, dtype=object)
            )
    data = safe.to_csv(index=False, sep=separator, lineterminator="\n").encode(errors="replace")
    return data if data.isascii() else codecs.BOM_UTF8 + data


def xlsx_bytes(frame: pd.DataFrame) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if len(frame) >= _EXCEL_ROWS:
        raise InputError(f"A sheet of .xlsx cannot hold {len(frame):,} rows. Save the table as .csv.")
    book = Workbook()
    rows = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    for row, values in enumerate((frame.columns, *rows), 1):
        for column, value in enumerate(values, 1):
            cell = book.active.cell(row, column)
            if isinstance(value, str | list | tuple):
                cell.value = ILLEGAL_CHARACTERS_RE.sub("", str(value))
                cell.data_type, cell.number_format = "s", "@"
            else:
                cell.value = value
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _OLD_EXCEL))


def read_sheets(name: str, data: bytes) -> list[list[Row]]:
    """The rows that hold anything, for each sheet that has such rows. A text file is one sheet."""
    check_size(name, data)
    sheets = _workbook_sheets(name, data) if is_workbook(data) else [_kept(name, _text_rows(name, data))]
    if not any(sheets):
        raise InputError(f"{name} is empty.")
    return [sheet for sheet in sheets if sheet]


def heading(cell: str) -> str:
    """A column's title without its letter case, spaces and punctuation: "Qubit #1" -> "qubit1"."""
    return re.sub(r"[\W_]+", "", cell.casefold().replace("μ", "u"))


def _kept(name: str, rows: Iterator[Row]) -> list[Row]:
    """Without empty rows, nor empty columns to the left and right of the table."""
    kept, most = [], limits().qubits * _ROWS_PER_QUBIT
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
        if row.cells:
            kept.append(row)
        if len(kept) > most:
            check_limit(
                "qubits", len(kept), f"{name} has over {most:,} rows, {_ROWS_PER_QUBIT} for each qubit"
            )
    indents = (next(i for i, cell in enumerate(row.cells) if cell) for row in kept if len(row.cells) > 1)
    margin = min(indents, default=0)
    return [Row(row.place, row.cells[margin:] or row.cells) for row in kept]


def _text_rows(name: str, data: bytes) -> Iterator[Row]:
    text = decode(name, data)
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text)
    lines = io.StringIO(text[declared.end() - 1 :] if declared else text)
    try:
        reader = csv.reader(
            map(str.strip, lines) if separator == " " else lines, delimiter=separator, skipinitialspace=True
        )
        for cells in reader:
            plain = (cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell for cell in cells)
            yield Row(f"{name}, line {reader.line_num}", [cell.strip() for cell in plain])
    except (csv.Error, ValueError) as error:
        raise InputError(f"{name} is not a table: {error}.") from None


def _separator(text: str) -> str:
    """The one on the most lines. Commas lose a tie, as they may be decimal; failing all, spaces."""
    lines = [line for line in re.sub(r'"[^"]*"', "x", text[:20_000]).split("\n") if line.strip()]
    lines = [line for line in lines if not line.startswith("#")] or lines
    found = Counter(mark for line in lines for mark in _SEPARATORS if mark in line.rstrip("\t "))
    best = max(_SEPARATORS, key=found.__getitem__)
    spaced = sum(bool(re.fullmatch(r"\s*[\w.+]+( +[\w.+]+)+\s*", line)) for line in lines)
    return best if found[best] and found[best] >= spaced else " " if spaced else ","


def _workbook_sheets(name: str, data: bytes) -> list[list[Row]]:
    from openpyxl import load_workbook

    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{name} is an old or password-protected Excel file. Save it as .xlsx or CSV.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        check_limit("bytes", unpacked, f"{name} unpacks to {unpacked:,} bytes")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return [_kept(name, _sheet_rows(name, sheet, len(shown) > 1)) for sheet in shown]
    except InputError:
        raise
    except Exception:  # a damaged archive fails in many ways, in zipfile, zlib, the XML parser or openpyxl
        raise InputError(f"{name} is damaged, or is not an .xlsx workbook.") from None


def _sheet_rows(name: str, sheet: Any, one_of_many: bool) -> Iterator[Row]:
    def as_text(value: object) -> str:
        whole = isinstance(value, float) and value.is_integer()
        return "" if value is None else f"{value:.0f}" if whole else str(value).strip()

    place = f"{name}, sheet {quoted(sheet.title)}" if one_of_many else name
    sheet.reset_dimensions()  # some programs store wrong ones
    cells, most = 0, limits().bytes // _BYTES_PER_CELL
    for number, values in enumerate(islice(sheet.iter_rows(values_only=True), _EXCEL_ROWS), 1):
        if (cells := cells + len(values)) > most:  # one far cell makes a row of thousands
            check_limit("bytes", cells * _BYTES_PER_CELL, f"{name} spans over {most:,} cells")
        if values:
            yield Row(f"{place}, row {number}", [as_text(value) for value in values])
