"""The flags that save pictures of a schedule."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mxcore.cli.flag_groups import flags_of
from mxcore.cli.output_files import OutputFile
from mxcore.writing import add_output

if TYPE_CHECKING:
    from mxcore.scheduling.result import Result

_PICTURE_HELP = (
    "Save a picture as .html, .svg or .png; the last two need kaleido and Chrome. NAME is timeline (the "
    "default), whole-run, by-line, chip, breakdown, curve, waits or loads. May be repeated."
)


def wanted_pictures(
    picture: Annotated[list[str] | None, typer.Option(metavar="NAME=FILE", help=_PICTURE_HELP)] = None,
    picture_title: Annotated[str | None, typer.Option(help="Default: what each picture shows.")] = None,
    picture_style: Annotated[str, typer.Option(help="slide, dark, transparent or paper.")] = "slide",
) -> list[OutputFile]:
    """The content of each is a `Result`."""

    def encode(name: str, result: Result, ending: str) -> bytes:
        from mxcore.plots.saving import picture_bytes

        return picture_bytes(result, name, ending, picture_title, picture_style)[0]

    wanted = []
    for given in picture or ():
        from mxcore.plots.saving import check_picture

        named = re.fullmatch(r"([\w-]+)=(.*)", given)
        name, file = named.groups() if named else ("timeline", given)
        path = Path(file)
        check_picture(path, name, picture_style)
        add_output("--picture", path)
        wanted.append(OutputFile(path, path.suffix.lower()[1:], partial(encode, name)))
    return wanted


PictureFlags = Annotated[Callable[[], list[OutputFile]], flags_of(wanted_pictures)]
