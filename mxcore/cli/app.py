"""`mxcore app`: start the dashboard."""

import os
import runpy
import socket
import sys
from typing import Annotated

import typer

from mxcore.errors import InputError, check_count
from mxcore.paths import DASHBOARD
from mxcore.settings import limits


def app(
    port: Annotated[
        int | None,
        typer.Option(envvar="STREAMLIT_SERVER_PORT", help="Default: the first free one from 8501."),
    ] = None,
    host: Annotated[
        str, typer.Option(envvar="STREAMLIT_SERVER_ADDRESS", help="The address to listen on.")
    ] = "127.0.0.1",
) -> None:
    """Open the dashboard in a browser. Streamlit's STREAMLIT_* variables apply, and flags win over them."""
    flags = [f"--server.address={host}"]
    if port is not None:
        flags.append(f"--server.port={check_count('The port', port, 1, 65_535)}")
    _check_free(host, port or 0)
    os.environ.setdefault("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", str(max(1, 5 * limits().bytes // 1_000_000)))

    # Only Streamlit's own command reads those variables.
    sys.argv = ["streamlit", "run", str(DASHBOARD / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")


def _check_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError) as error:
        where = f"{host}:{port}" if port else host
        raise InputError(f"Cannot listen on {where}: {str(error).split('] ')[-1].split(' (')[0]}.") from None
