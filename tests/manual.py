"""Run what the manual shows. Its tests and its pictures both use this."""

import io
import re
import shlex
import shutil
from collections.abc import Iterator
from contextlib import chdir, redirect_stdout
from pathlib import Path

from mxcore.cli.main import cli

DOCS = Path(__file__).parent.parent / "docs"
TUTORIAL = DOCS / "use" / "tutorial.md"


def blocks(page: Path) -> list[tuple[str, str]]:
    """The language and the text of each fenced block, but for those marked as not to be run."""
    found = re.findall(r"^(<!-- not run -->\n)?```(\w*)\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)
    return [(language, text) for skipped, language, text in found if not skipped]


def commands(block: str) -> Iterator[list[str]]:
    """The arguments of each mxcore command in a shell block."""
    for command in re.findall(r"^mxcore (.*)", block.replace("\\\n", " "), re.M):
        yield shlex.split(command, comments=True)


def follow(page: Path, folder: Path | str) -> list[tuple[str, str]]:
    """Run a page's Python, and the commands whose output it shows. Return each (shown, printed)."""
    shutil.copytree(DOCS / "examples", folder, dirs_exist_ok=True)
    fenced, namespace, outputs = blocks(page), {}, []
    for (language, text), (next_language, shown) in zip(fenced, [*fenced[1:], ("", "")], strict=False):
        with chdir(folder), redirect_stdout(io.StringIO()) as printed:
            if language == "python":
                exec(compile(text, page.name, "exec"), namespace)
            elif language == "sh" and next_language == "text":
                for arguments in commands(text):
                    cli(arguments, standalone_mode=False)
        if next_language == "text":
            outputs.append((shown, printed.getvalue()))
    return outputs
