"""The errors that reach users, and the checks that most inputs need."""

import re
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from numbers import Integral, Real


class InputError(ValueError):
    """Bad input. The message is short, names the cause, and is safe to show.

    Example:
        >>> import mxcore
        >>> try:
        ...     mxcore.Timing(tsw_ns=-1)
        ... except mxcore.InputError as error:
        ...     print(error)
        The switch time cannot be negative (-1 ns).
    """


class IllegalSchedule(AssertionError):
    """A schedule breaks a hardware rule. From one of our schedulers or compilers, that is a bug."""


class Stopped(Exception):
    """Work was ended on request."""


def quoted(value: object, most: int = 60) -> str:
    """A user's value, short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= most else text[:most] + "…")


def check_choice(what: str, value: str, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`; else say what could have been meant."""
    if isinstance(value, str) and value in choices:
        return value
    close = get_close_matches(str(value)[:100].lower(), list(choices), n=1)
    hint = f"Did you mean {close[0]}?" if close else f"Choose from {', '.join(choices)}."
    raise InputError(f"Unknown {what} {quoted(value)}. {hint}")


def parse_choice(what: str, text: str, choices: Collection[str]) -> str:
    """As `check_choice`, in any letter case and with any spaces or hyphens. A choice's label names it too."""

    def letters(name: object) -> str:
        return re.sub(r"[\W_]+", "", str(name).casefold())

    labels = choices if isinstance(choices, Mapping) else {}
    names = {letters(label): name for name, label in labels.items() if isinstance(label, str)}
    names |= {letters(name): name for name in choices}
    return check_choice(what, names.get(letters(text), text) if isinstance(text, str) else text, choices)


def check_count(what: str, value: object, least: int, most: int | None = None) -> int:
    """Return `value` if it is a whole number in range."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        count = int(value)
        if count >= least and (most is None or count <= most):
            return count
    allowed = f"of at least {least}" if most is None else f"from {least} to {most:,}"
    raise InputError(f"{what} must be a whole number {allowed}, not {quoted(value)}.")


def check_amount(what: str, value: object, most: int) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= most:
        raise InputError(f"{what} must be a number from 0 to {most:,}, not {quoted(value)}.")
    return float(value)


def check_seed(seed: object) -> int:
    return check_count("The seed", seed, 0, 2**32 - 1)
