"""Notes that name all of a chip's source that was passed over."""

from collections.abc import Iterable
from textwrap import wrap

_MOST_NAMES = 120
_LONGEST_NAME = 60
_NAMES_PER_NOTE = 200  # in characters: a saved scenario keeps 255 of each note


def unused_notes(what: str, names: Iterable[object]) -> list[str]:
    """`what` is a plural, such as "columns". A long list takes several notes."""
    plain = dict.fromkeys(
        "".join(c if c.isprintable() else " " for c in str(name)[:_LONGEST_NAME]) for name in names
    )
    listed = list(plain)[:_MOST_NAMES]
    if len(plain) > _MOST_NAMES:
        listed.append(f"{len(plain) - _MOST_NAMES:,} more")
    # Each name is made one word, so that no break falls within it.
    words = " ".join(name.replace(" ", "\0") + "," for name in listed)
    lines = (line.replace("\0", " ") for line in wrap(words, _NAMES_PER_NOTE, break_on_hyphens=False))
    return [f"These {what} were not used for the chip: {line.removesuffix(',')}." for line in lines]
