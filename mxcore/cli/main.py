"""The `mxcore` command. Each subcommand imports what it needs only when it runs."""

import sys
from importlib import import_module

import typer

from mxcore.errors import InputError

_COMMANDS = ("app", "run", "sweep", "design", "couplers", "pool", "crossbar", "qec")

cli = typer.Typer(
    help="How much longer do quantum circuits run when qubits share drive lines?",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
cli.callback()(lambda: None)
for _name in _COMMANDS:
    cli.command(_name)(getattr(import_module(f"mxcore.cli.{_name}"), _name))


def main() -> None:
    try:
        cli(prog_name="mxcore")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
