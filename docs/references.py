"""Write the API and command references from the code: `make references`."""

import inspect
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import typer

import mxcore
from mxcore.cli.flag_groups import with_groups_spread
from mxcore.cli.flags import CIRCUIT_HELP, DEVICE_HELP
from mxcore.cli.hardware_flags import HardwareFlags
from mxcore.cli.main import cli

FOLDER = Path(__file__).parent / "reference"
GENERATED = "<!-- Written by docs/references.py from the code. -->"
API_INTRODUCTION = """\
These names, with the arguments and attributes in this manual, are the public API. Every submodule is private.
Importing `mxcore` never imports Streamlit. `help(mxcore.NAME)` adds a call's result, errors and an example.

`seed` fixes the random choices, `progress` is called with the share of the work that is done, and `stop` is a
`threading.Event` that ends the work, with the best result so far if there is one. Any other argument with no
entry is as for `compile_circuit`, `serialize` or `optimize_grouping`."""
INTRODUCED_ARGUMENTS = ("seed", "progress", "stop")
INTRODUCED_MEANING = re.compile(r"As for `(compile_circuit|serialize|optimize_grouping)`\.")
# Documented for mxcore's own use, and no part of the promise.
INTERNAL_METHODS = ("gate_pairs",)
COMMANDS_INTRODUCTION = """\
`mxcore --version` prints the version. Bad input gives exit status 2 and a short message on standard error.
Ctrl-C gives 130. [JSON keys and tables](outputs.md) describes what commands write."""
# Help that many flags share, and the link that stands for it.
LINKED_HELP = {CIRCUIT_HELP: "[A circuit](inputs.md).", DEVICE_HELP: "[A chip](model.md#devices)."}


def call(name: str, function: Callable[..., Any]) -> str:
    """The signature without its types, and without `self`."""
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return f"`{name}{inspect.Signature(bare)}`"


def summary(thing: object) -> str:
    return " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split())


def api_entry(name: str) -> Iterator[str]:
    thing = getattr(mxcore, name)
    docstring = inspect.getdoc(thing) or ""
    sections = dict(re.findall(r"^(\w+):\n((?:    .*\n?)+)", docstring, re.MULTILINE))
    made_by_users = "Args" in sections
    yield f"## {name}\n"
    if made_by_users:
        yield call(name, thing if inspect.isfunction(thing) else thing.__init__) + "\n"
    yield " ".join(re.split(r"^\w+:$", docstring, flags=re.MULTILINE)[0].split()) + "\n"
    for section in ("Args", "Attributes"):
        for entry in re.split(r"\n    (?=\S)", "\n" + sections.get(section, ""))[1:]:
            names, meaning = " ".join(entry.split()).split(": ", 1)
            if names not in INTRODUCED_ARGUMENTS and not INTRODUCED_MEANING.fullmatch(meaning):
                yield f"- `{names}`: {meaning}"
    if "`" in sections.get("Returns", ""):  # it names attributes
        yield f"- Returns: {' '.join(sections['Returns'].split())}"
    if not made_by_users:
        for method, function in vars(thing).items():
            public = not method.startswith("_") and method not in INTERNAL_METHODS
            if public and inspect.isfunction(function) and function.__doc__:
                yield f"- {call(method, function)}: {summary(function)}"
    yield ""


def api_page() -> str:
    names = sorted(mxcore.__all__, key=lambda name: (name[0].isupper(), name))
    entries = "\n".join(line for name in names for line in api_entry(name))
    return re.sub(r"\n{3,}", "\n\n", f"# Python API\n\n{GENERATED}\n\n{API_INTRODUCTION}\n\n{entries}")


def flag_entry(flag: Any) -> str:
    name = flag.opts[0] if flag.opts[0].startswith("--") else ""
    usage = f"{name} {flag.metavar or ''}".strip()
    meaning = flag.help
    for text, link in LINKED_HELP.items():
        meaning = meaning.replace(text, link)
    if flag.required and name:
        meaning += " Required."
    elif flag.default is not None and flag.default is not False:
        meaning += f" Default: {flag.default}."
    return f"- `{usage}`: {meaning}"


def commands_page() -> str:
    """A flag that several commands share is described under the first."""
    parts = [f"# Commands\n\n{GENERATED}\n\n{COMMANDS_INTRODUCTION}"]
    hardware = hardware_entries()
    described_under: dict[str, str] = {}
    for name, command in typer.main.get_command(cli).commands.items():
        entries = [flag_entry(flag) for flag in command.params]
        parts += [f"## mxcore {name}", " ".join(command.help.split())]
        if set(hardware) <= set(entries):
            parts[-1] += " It takes [the hardware flags](#hardware-flags)."
            entries = [entry for entry in entries if entry not in hardware]
        by_command = defaultdict(list)
        for entry in entries:
            by_command[described_under.setdefault(entry, name)].append(entry)
        listed = by_command.pop(name, [])
        for other, shared in by_command.items():
            flags = " ".join(re.split("[` ]", entry)[2] for entry in shared)
            listed.append(f"- `{flags}`: As for `{other}`.")
        parts.append("\n".join(listed))
    return "\n\n".join([*parts, "## Hardware flags", "\n".join(hardware)]) + "\n"


def hardware_entries() -> list[str]:
    def takes_only_them(*, setup: HardwareFlags) -> None:
        pass

    app = typer.Typer(add_completion=False)
    app.command()(with_groups_spread(takes_only_them))
    return [flag_entry(flag) for flag in typer.main.get_command(app).params]


PAGES = {FOLDER / "api.md": api_page, FOLDER / "commands.md": commands_page}

if __name__ == "__main__":
    for path, page in PAGES.items():
        path.write_text(page(), encoding="utf-8")
