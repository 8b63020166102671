"""The image's health check: `python -m mxcore.cli.health`. Streamlit is too slow to import for it."""

import os
import re
import ssl
import sys
import tomllib
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from pathlib import Path
from urllib.parse import quote

_TIMEOUT_S = 4


def _server_setting(name: str, default: str = "") -> str:
    """From where Streamlit takes it: a variable, else the settings in this folder, else those at home."""
    if value := os.environ.get("STREAMLIT_SERVER_" + re.sub("(?=[A-Z])", "_", name).upper()):
        return value
    for folder in (Path(), Path.home()):
        with suppress(OSError, KeyError, ValueError):
            settings = (folder / ".streamlit" / "config.toml").read_text(encoding="utf-8")
            return str(tomllib.loads(settings)["server"][name])
    return default


def health_problem() -> str | None:
    """Why the dashboard on this machine is not healthy, if it is not."""
    port, base = int(_server_setting("port", "8501")), _server_setting("baseUrlPath").strip("/")
    path = quote(f"/{base}/_stcore/health" if base else "/_stcore/health")
    connection = HTTPConnection("127.0.0.1", port, _TIMEOUT_S)
    if _server_setting("sslCertFile"):
        unverified = ssl.create_default_context()  # the certificate is for the public name, not for loopback
        unverified.check_hostname, unverified.verify_mode = False, ssl.CERT_NONE
        connection = HTTPSConnection("127.0.0.1", port, timeout=_TIMEOUT_S, context=unverified)
    try:
        with closing(connection):
            connection.request("GET", path)
            answer = connection.getresponse()
            # Any path that the server does not know gives its page, with status 200 too.
            return None if answer.read(3) == b"ok" else f"{path} did not answer ok (status {answer.status})."
    except (OSError, HTTPException) as error:
        return f"Port {port} did not answer: {error}"


if __name__ == "__main__":
    sys.exit(health_problem())
