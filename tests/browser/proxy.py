"""A real nginx on loopback, set up as the manual says."""

import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.manual import DOCS, blocks

UNPACKED = Path(sys.prefix) / "nginx"
_PATIENCE_S = 60
_SETTINGS = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    server {{ listen 127.0.0.1:{port}; {manuals} }}
}}
"""


def nginx_path():
    return shutil.which("nginx") or shutil.which(UNPACKED / "usr" / "sbin" / "nginx")


@contextmanager
def reverse_proxy(port, server_port, folder):
    manuals = dict(blocks(DOCS / "use" / "hosting.md"))["nginx"].replace(":8501;", f":{server_port};")
    assert f"127.0.0.1:{server_port};" in manuals
    (folder / "nginx.conf").write_text(_SETTINGS.format(port=port, manuals=manuals), encoding="utf-8")
    with subprocess.Popen([nginx_path(), "-e", "stderr", "-p", folder, "-c", "nginx.conf"]) as nginx:
        try:
            deadline = time.monotonic() + _PATIENCE_S
            while not _listens(port):
                assert nginx.poll() is None and time.monotonic() < deadline, "nginx did not start"
                time.sleep(0.02)
            yield
        finally:
            nginx.kill()


def _listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False
