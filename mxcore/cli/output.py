"""How commands print: one JSON object, or a short report."""

import json
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from mxcore.errors import writing


def print_json(values: Mapping[str, object]) -> None:
    print(json.dumps(values, allow_nan=False))


def print_report(title: str, rows: Iterable[tuple[str, str]], notes: Iterable[str] = ()) -> None:
    """A title, aligned rows of (what, value), then notes. Plain text, so that users' names stay text."""
    listed = list(rows)
    width = max((len(what) for what, _ in listed), default=0)
    print(title, *(f"  {what:<{width}}  {value}" for what, value in listed), sep="\n")
    for note in notes:
        print(f"Note: {note}")


def write_files(*files: tuple[Path | None, Callable[[str], bytes]]) -> None:
    """Write each file that was asked for. Its function turns an ending, such as "csv", into the content."""
    for path, content in files:
        if path:
            with writing(path):
                path.write_bytes(content(path.suffix.lower().lstrip(".")))
