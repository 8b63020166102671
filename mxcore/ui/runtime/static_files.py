"""Scripts and styles are compressed once and served from memory. Plotly's bundle is served among them."""

import gzip
import re
from functools import cache

from plotly.offline import get_plotlyjs, get_plotlyjs_version
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from mxcore.ui.runtime import internals

PLOTLY_ADDRESS = f"static/js/plotly-{get_plotlyjs_version()}.min.js"
"""Relative to any page, so that it holds under a proxy's prefix too."""
# Each of these has its version or its hash in its name.
_STATIC_FILE = re.compile(r"/(static/(?:js|css)/[\w.-]+\.(js|css))$")
_HEADERS = {"Cache-Control": "public, immutable, max-age=31536000", "Vary": "Accept-Encoding"}
_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css"}


@cache
def packed_plotly() -> bytes:
    return _pack(get_plotlyjs().encode())


def _pack(content: bytes) -> bytes:
    return gzip.compress(content, compresslevel=6)


class CompressedStaticFiles:
    """ASGI middleware.

    It reads the files from disk. Streamlit's answer to a request would be cut short when its visitor left,
    and every later visitor would get that.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._on_disk = internals.front_end_files()
        self._packed: dict[str, bytes] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        asked = scope.get("method") == "GET" and _STATIC_FILE.search(scope["path"])
        if not asked or not (packed := await self._packed_file(asked[1])):
            return await self._app(scope, receive, send)
        if "gzip" in Headers(scope=scope).get("accept-encoding", ""):
            body, headers = packed, _HEADERS | {"Content-Encoding": "gzip"}
        else:
            body, headers = await run_in_threadpool(gzip.decompress, packed), _HEADERS
        return await Response(body, headers=headers, media_type=_MEDIA_TYPES[asked[2]])(scope, receive, send)

    async def _packed_file(self, name: str) -> bytes | None:
        if name not in self._packed:
            if name == PLOTLY_ADDRESS:
                self._packed[name] = await run_in_threadpool(packed_plotly)
            elif file := self._on_disk.get(name):
                self._packed[name] = await run_in_threadpool(lambda: _pack(file.read_bytes()))
        return self._packed.get(name)
