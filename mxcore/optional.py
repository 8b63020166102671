"""Stim and PyMatching, which are not installed where they have no wheels."""

from importlib import import_module
from typing import Any

from mxcore.errors import InputError


class MissingPackage(InputError):
    pass


def import_for(purpose: str, package: str) -> Any:
    """`purpose` opens the notice if it is missing: "Reading a Stim file"."""
    try:
        return import_module(package)
    except ImportError:
        raise MissingPackage(
            f"{purpose} needs the package {package}, which is not installed. On Linux on Arm, "
            f"`pip install {package}` builds it with a C++ compiler, or use the image for linux/amd64."
        ) from None
