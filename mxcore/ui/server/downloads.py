"""A file is made when its button is clicked, and goes only to the visitor whose page offered it."""

import threading
from weakref import WeakKeyDictionary

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from mxcore.errors import InputError
from mxcore.ui.runtime import session
from mxcore.ui.runtime.faults import explain
from mxcore.ui.runtime.visit import Visit, visits

_HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
_MOST_AT_ONCE = 3
_places: WeakKeyDictionary[Visit, threading.Semaphore] = WeakKeyDictionary()


def serve(request: Request) -> Response:
    """Anything but the file is a sentence, which the button shows."""
    visit = visits.get(request.path_params["token"])
    offered = visit and visit.downloads.get(request.path_params["key"])
    if not (visit and offered and offered.make):
        return PlainTextResponse("This file is no longer on offer. Reload the page.", 404, _HEADERS)
    places = _places.setdefault(visit, threading.Semaphore(_MOST_AT_ONCE))
    if not places.acquire(blocking=False):
        return PlainTextResponse("Your other files are still being made. Try again soon.", 429, _HEADERS)
    try:
        with session.reading(visit):
            return Response(offered.make(), headers=_HEADERS, media_type="application/octet-stream")
    except Exception as error:
        return PlainTextResponse(explain(error), 422 if isinstance(error, InputError) else 500, _HEADERS)
    finally:
        places.release()
