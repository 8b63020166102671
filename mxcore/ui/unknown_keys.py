"""Say which keys of a link or a scenario file meant nothing to us."""

from collections.abc import Iterator
from difflib import get_close_matches

from pydantic import BaseModel

from mxcore.errors import quoted

_MOST_NAMED = 5


def unknown_keys_notice(given: object, read: BaseModel, what: str) -> str:
    """Empty if `read` holds every key of `given`."""
    found = list(_unknown(given, read.model_dump(mode="json"), ""))
    if not found:
        return ""
    more = f", and {len(found) - _MOST_NAMED:,} more" if len(found) > _MOST_NAMED else ""
    return f"{what} has keys that mxcore does not know, and ignores: {', '.join(found[:_MOST_NAMED])}{more}."


def _unknown(given: object, known: object, place: str) -> Iterator[str]:
    if isinstance(given, dict) and isinstance(known, dict):
        for key, value in given.items():
            if key == "setup" and key in known:
                continue  # it refuses a figure that it does not know, and holds none that has its default
            if key in known:
                yield from _unknown(value, known[key], f"{place}{key}.")
            else:
                close = get_close_matches(key[:100], list(known), n=1) if len(given) < 100 else []
                yield quoted(place + key) + (f" (did you mean {close[0]}?)" if close else "")
    elif isinstance(given, list) and isinstance(known, list):
        for index, pair in enumerate(zip(given, known, strict=False)):
            yield from _unknown(*pair, f"{place}{index}.")
