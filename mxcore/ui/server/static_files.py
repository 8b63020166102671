"""Scripts and styles are compressed once and served from memory. Plotly's bundle is served among them."""

import asyncio
import gzip
import re
from functools import cache

from plotly.offline import get_plotlyjs
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mxcore.ui.runtime import addresses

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
    """ASGI middleware."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._packed: dict[str, bytes] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        asked = scope.get("method") == "GET" and _STATIC_FILE.search(scope["path"])
        if not asked or not (packed := await self._packed_file(asked[1], scope)):
            return await self._app(scope, receive, send)
        if "gzip" in Headers(scope=scope).get("accept-encoding", ""):
            body, headers = packed, _HEADERS | {"Content-Encoding": "gzip"}
        else:
            body, headers = await run_in_threadpool(gzip.decompress, packed), _HEADERS
        return await Response(body, headers=headers, media_type=_MEDIA_TYPES[asked[2]])(scope, receive, send)

    async def _packed_file(self, name: str, scope: Scope) -> bytes | None:
        if name not in self._packed:
            if name == addresses.PLOTLY:
                self._packed[name] = await run_in_threadpool(packed_plotly)
            elif content := await self._from_streamlit(scope):
                self._packed[name] = await run_in_threadpool(_pack, content)
        return self._packed.get(name)

    async def _from_streamlit(self, scope: Scope) -> bytes | None:
        """By a request of our own. The visitor's would be cut short if they left, and all would get that."""
        answer: list[Message] = []

        async def never_hang_up() -> Message:
            return await asyncio.Future()

        async def keep(message: Message) -> None:
            answer.append(message)

        host = [header for header in scope["headers"] if header[0] == b"host"]
        await self._app({**scope, "headers": host, "extensions": {}}, never_hang_up, keep)
        headers, content = Headers(raw=answer[0]["headers"]), b"".join(part["body"] for part in answer[1:])
        # For a file that it does not have, Streamlit answers with the page.
        found = answer[0]["status"] == 200 and "html" not in headers.get("content-type", "")
        return content if found and "content-encoding" not in headers else None
