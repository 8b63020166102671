"""From a file to its bytes, and from bytes to text: the one place that knows about encodings."""

import codecs
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit, limits
from mxcore.writing import add_input

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060]")
_CHUNK = 1 << 20


def read_file(path: str | os.PathLike[str]) -> bytes:
    """A local file's content. Reading stops at the limit on bytes, so an endless stream does no harm."""
    data, most = bytearray(), limits().bytes
    try:
        with Path(path).expanduser().open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            while max(size, len(data)) <= most and (chunk := file.read(_CHUNK)):
                data += chunk
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or "it is not a file name"
        raise InputError(f"Cannot read {quoted(path, 200)}: {reason}.") from None
    check_limit("bytes", max(size, len(data)), f"{Path(path).name} is too large")
    add_input(Path(path))
    return bytes(data)


def check_size(name: str, data: bytes) -> None:
    check_limit("bytes", len(data), f"{name} has {len(data):,} bytes")


def decode(name: str, data: bytes) -> str:
    """Text with plain line ends, from UTF-8, UTF-16 or UTF-32, or failing those from Windows-1252."""
    check_size(name, data)
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"{name} is not a text file, or is cut short.") from None
        text = data.decode("cp1252", errors="replace")
    text = text.rstrip("\x00\x1a")
    if _CONTROL.search(text):
        raise InputError(f"{name} is not a text file.")
    if not text.isascii():
        text = _INVISIBLE.sub("", text).replace("\xa0", " ")
    if "```" in text:  # pasted from a chat or a README
        text = re.sub(r"(?m)^```\w*[ \t]*(?=\r?$)", "", text)
    if not text or text.isspace():
        raise InputError(f"{name} is empty.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def is_legacy(data: bytes) -> bool:
    """Whether `decode` has to guess the code page, so that letters beyond ASCII may come out wrong."""
    return _encoding(data) == "utf-8" and data.decode(errors="ignore").encode() != data


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each Latin letter.
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 0 not in letters:
            return encoding
    return "utf-8"


def looks_like_json(text: str) -> bool:
    return re.match(r'\s*(\{\s*["\'}]|\[\s*[\[\](\{"\d-])', text) is not None


def parse_json(name: str, text: str, tolerated: list[str] | None = None) -> Any:
    """With `tolerated`, a repeated key and text after the first value are listed there, not refused."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if found.setdefault(key, value) is not value:
                if tolerated is None:
                    raise InputError(f"{name} lists {quoted(key)} twice.")
                found[key] = value
                tolerated.append(f"an earlier {key}")
        return found

    try:
        if tolerated is None:
            return json.loads(text, object_pairs_hook=without_repeats)
        decoder = json.JSONDecoder(object_pairs_hook=without_repeats)
        document, end = decoder.raw_decode(text, len(text) - len(text.lstrip()))
        if text[end:].strip():
            line = text.count("\n", 0, end) + 1
            tolerated.append(f"all after the closing brace on line {line}")
        return document
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: not valid JSON ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} is nested too deeply, or holds a number that is too long.") from None


def check_version(name: str, document: dict[str, Any], kind: str, newest: int) -> None:
    """Refuse one of our JSON files that is of another kind, or from a later release."""
    found = document.get("format", kind)
    if found != kind and str(found).startswith("mxcore"):
        raise InputError(f"{name} is a file of the kind {quoted(found)}, not {quoted(kind)}.")
    version = document.get("version", newest) if document.get("format") == kind else newest
    if not re.fullmatch(r"[1-9][0-9]{0,8}(\.0)?", str(version)):
        raise InputError(f"{name} has no valid version: {quoted(version)}.")
    if float(version) > newest:
        raise InputError(
            f"{name} is of version {version}, and this mxcore reads up to version {newest}. Update mxcore."
        )


@contextmanager
def located(place: str) -> Iterator[None]:
    """Begin the message of an `InputError` from within with where it arose."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
