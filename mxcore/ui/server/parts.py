"""What app.py gives to `st.App`: our routes, our middleware, and what the server does as it starts."""

import asyncio
import gc
import pkgutil
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module

from starlette.middleware import Middleware
from starlette.routing import Route, WebSocketRoute

import mxcore.ui
from mxcore.settings import is_public
from mxcore.ui.runtime import addresses
from mxcore.ui.server import downloads, socket
from mxcore.ui.server.static_files import CompressedStaticFiles, packed_plotly
from mxcore.ui.server.watcher import Watcher

# Streamlit puts its base path before its own routes only.
_ANY_BASE = "/{base:path}"
ROUTES = [
    WebSocketRoute(_ANY_BASE + addresses.SOCKET, socket.serve),
    Route(_ANY_BASE + addresses.DOWNLOAD, downloads.serve),
]
MIDDLEWARE = [Middleware(CompressedStaticFiles)]


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    # Before any visitor: two threads that import at once can each see the other's half-made modules.
    for module in pkgutil.walk_packages(mxcore.ui.__path__, "mxcore.ui."):
        import_module(module.name)
    # Qiskit crashes the process once the thread that first imported it has ended, and this one never does.
    import_module("qiskit")
    from mxcore.ui.warmup.steps import warm_server

    warming = [threading.Thread(target=step, daemon=True) for step in (warm_server, packed_plotly)]
    for thread in warming:
        thread.start()
    if is_public():  # a host calls itself healthy only once a first visit is quick
        for thread in warming:
            thread.join()
    gc.freeze()  # what is loaded by now lives for ever, so no collection need look at it again
    # A stroke lets go of the interpreter at every kernel, and waits this long to get it back from a run.
    sys.setswitchinterval(0.001)
    watching = asyncio.create_task(Watcher().watch())
    yield
    watching.cancel()
