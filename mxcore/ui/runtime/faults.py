"""What a visitor may know of an error."""

import logging

from mxcore.errors import InputError

_log = logging.getLogger("mxcore")


def explain(error: Exception) -> str:
    """A fault of ours goes to the log instead."""
    if isinstance(error, InputError):
        return str(error)
    _log.error("Unexpected failure", exc_info=error)
    return (
        "Something went wrong on our side. Your drawing and settings are kept; the server's log has details."
    )
