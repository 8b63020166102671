"""What the server does once, as it starts."""

import gc
import pkgutil
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module

from starlette.middleware import Middleware

import mxcore.ui
from mxcore.settings import is_public
from mxcore.ui.runtime import internals
from mxcore.ui.runtime.previews import PreviewChannels
from mxcore.ui.runtime.static_files import CompressedStaticFiles

MIDDLEWARE = [Middleware(CompressedStaticFiles), Middleware(PreviewChannels)]


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    internals.keep_downloads()
    # Before any visitor: two threads that import at once can each see the other's half-made modules.
    for module in pkgutil.walk_packages(mxcore.ui.__path__, "mxcore.ui."):
        import_module(module.name)
    from mxcore.ui.warmup import warm_server

    warming = threading.Thread(target=warm_server, daemon=True)
    warming.start()
    if is_public():  # a host calls itself healthy only once a first visit is quick
        warming.join()
    gc.freeze()  # what is loaded by now lives for ever, so no collection need look at it again
    yield
