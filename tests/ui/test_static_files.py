import asyncio
import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.responses import HTMLResponse, Response

from mxcore.ui.runtime.static_files import PLOTLY_ADDRESS, CompressedStaticFiles

SCRIPT = b"console.log(1);" * 1000


class Streamlit:
    """Like the real one, it answers an unknown path with the page."""

    asked = 0

    async def __call__(self, scope, receive, send):
        self.asked += 1
        known = scope["path"].endswith("/static/js/index.abc.js")
        await (Response(SCRIPT) if known else HTMLResponse("page"))(scope, receive, send)


def get(app, path, accepts=b"gzip"):
    sent = []

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "GET", "path": path, "headers": [(b"accept-encoding", accepts)]}
    with ThreadPoolExecutor(1) as thread:  # Playwright may hold this thread's event loop
        thread.submit(asyncio.run, app(scope, None, send)).result()
    return dict(sent[0]["headers"]), sent[1]["body"]


def test_a_script_is_compressed_once_for_those_who_accept_it():
    app = CompressedStaticFiles(inner := Streamlit())
    headers, body = get(app, "/prefix/static/js/index.abc.js")
    assert (headers[b"content-encoding"], gzip.decompress(body)) == (b"gzip", SCRIPT)
    assert get(app, "/static/js/index.abc.js", accepts=b"identity")[1] == SCRIPT
    assert inner.asked == 1


@pytest.mark.parametrize("path", ["/static/js/missing.js", "/qec"])
def test_anything_else_is_left_to_streamlit(path):
    headers, body = get(CompressedStaticFiles(Streamlit()), path)
    assert (body, b"cache-control" in headers) == (b"page", False)


def test_plotly_comes_from_this_server():
    assert (
        b"plotly.js"
        in gzip.decompress(get(CompressedStaticFiles(Streamlit()), f"/{PLOTLY_ADDRESS}")[1])[:200]
    )
