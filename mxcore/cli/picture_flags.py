"""The flags that save pictures of a schedule."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from mxcore.cli.flag_groups import flags_of

_PICTURE_HELP = (
    "Save a picture as .html, .svg or .png; the last two need kaleido and Chrome. NAME is timeline (the "
    "default), whole-run, by-line, chip, breakdown, curve, waits or loads. May be repeated."
)
Wanted = list[dict]
"""For each picture, the arguments of `save_picture` after the result."""


def wanted_pictures(
    picture: Annotated[list[str] | None, typer.Option(metavar="NAME=FILE", help=_PICTURE_HELP)] = None,
    picture_title: Annotated[str | None, typer.Option(help="Default: what each picture shows.")] = None,
    picture_style: Annotated[str, typer.Option(help="slide, dark, transparent or paper.")] = "slide",
) -> Wanted:
    wanted = []
    for given in picture or ():
        from mxcore.plots.saving import check_picture

        named = re.fullmatch(r"([\w-]+)=(.*)", given)
        name, file = named.groups() if named else ("timeline", given)
        path = Path(file).expanduser()
        check_picture(path, name, picture_style)
        wanted.append({"path": path, "picture": name, "title": picture_title, "style": picture_style})
    return wanted


PictureFlags = Annotated[Callable[[], Wanted], flags_of(wanted_pictures)]
