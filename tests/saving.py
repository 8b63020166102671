"""One table, as different people and programs save it."""

import io

import openpyxl
import pytest


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def saved_other_ways(rows):
    def text(separator=",", cell=str):
        return "".join(separator.join(map(cell, row)) + "\n" for row in rows)

    title = "Cryostat 2, März\n"
    ways = {
        "clean": text(),
        "semicolons": text(";").replace(".", ","),
        "tabs": text("\t"),
        "declared separator": "sep=|\n" + text("|"),
        "spaces": text(" , "),
        "quotes": text(cell=lambda cell: f'"{cell}"'),
        "upper case": text().upper(),
        "CRLF": text().replace("\n", "\r\n"),
        "CR": text().replace("\n", "\r"),
        "title": title + "\n" + text(";"),
        "comments": "# a, b; c\n" + text() + "# the end\n",
        "empty rows": text().replace("\n", "\n\n,,\n"),
        "empty columns": "".join(f",{line},,\n" for line in text().splitlines()),
        "header repeated": text().replace("\n", f"\n{text().splitlines()[0]}\n", 2),
        **{name: (title + text()).encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
        "xlsx": workbook(rows),
        "xlsx with a title": workbook([[title], [], *([None, *row] for row in rows)]),
    }
    return [
        pytest.param(way.encode() if isinstance(way, str) else way, id=name) for name, way in ways.items()
    ]
