"""A file's text without its comments, and the files that a local one includes."""

import re
from pathlib import Path

from mxcore.errors import InputError, quoted
from mxcore.settings import check_limit
from mxcore.text import decode, is_legacy, read_file

_QELIB = "u3 u2 u1 cx id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz cu1 cu3"
_STDGATES = (
    "p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu phase cphase id u1 u2 u3"
)
_HQSLIB = f"{_QELIB} U1q Rz Rx Ry ZZ RZZ Rxxyyzz"
LIBRARIES = {
    "qelib1.inc": _QELIB.split(),
    "stdgates.inc": _STDGATES.split(),
    "hqslib1.inc": _HQSLIB.split(),
    "hqslib1_dev.inc": _HQSLIB.split(),
    "oqclib1.inc": _QELIB.split(),
    "braket_gates.inc": [],
}
"""The includes that are built in, and the gates that each declares."""

_COMMENT = re.compile(r'"[^"\n]*"|//[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)
_INCLUDE = re.compile(r"""include\s*["'“]([^"'”\n]+)["'”]""")


def library_named(include: str) -> str | None:
    name = re.split(r"[/\\]", include)[-1].lower()
    return name if name in LIBRARIES else None


def source_text(name: str, data: bytes) -> str:
    """Decoded, with comments blanked out so that lines keep their numbers."""
    text = decode(name, data)

    def blank(found: re.Match[str]) -> str:
        if found[0].startswith("/*") and not found[0][2:].endswith("*/"):
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"{name}, line {line}: a comment opens with /* and is never closed.")
        return found[0] if found[0].startswith('"') else " " + "\n" * found[0].count("\n")

    code = _COMMENT.sub(blank, text) if "//" in text or "/*" in text else text
    if not code.isascii() and is_legacy(data) and (doubtful := re.search("[^\\x00-\\x7fµ“”]", code)):
        line = code.count("\n", 0, doubtful.start()) + 1
        raise InputError(f"{name}, line {line}: a character in an unknown encoding. Save the file as UTF-8.")
    return code


def gather_includes(path: Path, data: bytes) -> dict[str, bytes]:
    """The content of all that a local file includes, by the name that it is included under."""
    found: dict[str, bytes] = {}
    waiting = [(path, data)]
    while waiting:
        including, content = waiting.pop()
        text = source_text(including.name, content)
        for name in _INCLUDE.findall(text):
            if name in found or library_named(name):
                continue
            folders = (including.parent, path.parent, Path())
            nearest = next((folder / name for folder in folders if _is_file(folder / name)), None)
            if nearest is None:
                raise InputError(f"{including.name} includes {quoted(name)}, which was not found beside it.")
            found[name] = read_file(nearest)
            total = len(data) + sum(map(len, found.values()))
            check_limit("bytes", total, f"{path.name} and the files that it includes have {total:,} bytes")
            waiting.append((nearest, found[name]))
    return found


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
