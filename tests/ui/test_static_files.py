import asyncio
import gzip
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import streamlit
from streamlit.web.server.starlette.starlette_static_routes import create_streamlit_static_handler

from mxcore.ui.runtime import addresses
from mxcore.ui.server.static_files import CompressedStaticFiles

FRONT_END = Path(streamlit.__file__).parent / "static"
SCRIPT = max(FRONT_END.glob("static/js/index.*.js"), key=lambda file: file.stat().st_size)
STYLE = min(FRONT_END.glob("static/css/*.css"))


@pytest.fixture
def app():
    return CompressedStaticFiles(create_streamlit_static_handler(str(FRONT_END), None))


def address(file):
    return f"/{file.relative_to(FRONT_END).as_posix()}"


def get(app, path, accepts=b"gzip", hangs_up=False):
    sent = []

    async def receive():
        if not hangs_up:
            await asyncio.Event().wait()
        return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "GET", "path": path, "headers": [(b"accept-encoding", accepts)]}
    with ThreadPoolExecutor(1) as thread:  # Playwright may hold this thread's event loop
        thread.submit(asyncio.run, app(scope, receive, send)).result()
    start, *parts = sent
    return dict(start["headers"]), b"".join(part["body"] for part in parts)


def test_a_script_is_compressed_once_for_those_who_accept_it(app, monkeypatch):
    headers, body = get(app, address(SCRIPT))
    assert (headers[b"content-encoding"], gzip.decompress(body)) == (b"gzip", SCRIPT.read_bytes())
    monkeypatch.delattr(gzip, "compress")
    assert get(app, f"/prefix{address(SCRIPT)}")[1] == body
    assert get(app, address(SCRIPT), accepts=b"identity")[1] == SCRIPT.read_bytes()


@pytest.mark.parametrize("file", [SCRIPT, STYLE], ids=["script", "style"])
def test_a_visitor_who_hangs_up_leaves_the_file_whole_for_the_next(app, file):
    get(app, address(file), hangs_up=True)
    assert gzip.decompress(get(app, address(file))[1]) == file.read_bytes()


@pytest.mark.parametrize("path", ["/static/js/missing.js", "/qec"])
def test_anything_else_is_left_to_streamlit(app, path):
    headers, body = get(app, path)
    assert (body, headers[b"cache-control"]) == ((FRONT_END / "index.html").read_bytes(), b"no-cache")


def test_plotly_comes_from_this_server(app):
    assert b"plotly.js" in gzip.decompress(get(app, f"/{addresses.PLOTLY}")[1])[:200]
