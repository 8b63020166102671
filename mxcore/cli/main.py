"""The `mxcore` command. Each subcommand imports what it needs only when it runs."""

import sys
from importlib import import_module
from typing import Annotated

import typer

from mxcore import __version__
from mxcore.cli.flag_groups import with_groups_spread
from mxcore.errors import InputError

_COMMANDS = ("app", "run", "bill", "price", "sweep", "design", "couplers", "pool", "crossbar", "qec")

cli = typer.Typer(
    help="How much longer do quantum circuits run when qubits share drive lines?",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"mxcore {__version__}")
        raise typer.Exit


@cli.callback()
def _before_any_command(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    pass


for _name in _COMMANDS:
    cli.command(_name)(with_groups_spread(getattr(import_module(f"mxcore.cli.{_name}"), _name)))


def main() -> None:
    try:
        cli(prog_name="mxcore")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
