"""Follow docs/use/tutorial.md. Its test and its pictures both use this."""

import io
import re
import shlex
import shutil
from contextlib import chdir, redirect_stdout
from pathlib import Path

from mxcore.cli.main import cli

DOCS = Path(__file__).parent.parent / "docs"


def follow_tutorial(folder):
    """Run each command in `folder`. For each, what the tutorial shows of its output, and what it printed."""
    shutil.copy(DOCS / "examples" / "lab12.csv", folder)
    page, steps = (DOCS / "use" / "tutorial.md").read_text(encoding="utf-8"), []
    for command, shown in re.findall(r"```sh\nmxcore (.*?)```.*?```text\n(.*?)```", page, re.DOTALL):
        with chdir(folder), redirect_stdout(io.StringIO()) as printed:
            cli(shlex.split(command.replace("\\\n", " ")), standalone_mode=False)
        steps.append((shown, printed.getvalue()))
    return steps
