"""What goes to the browser ahead of the page: the numbers, and the two charts beside the chip."""

from contextlib import suppress

from mxcore.errors import InputError
from mxcore.ui.pages.paint import leakage, results
from mxcore.ui.runtime.live import Outcome
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import preview
from mxcore.ui.widgets.tiles import tile_texts


def send(outcome: Outcome) -> None:
    charts = {
        "breakdown": lambda: results.breakdown_chart(outcome),
        "timeline": lambda: results.timeline_chart(outcome),
    }
    remember("sent ahead", outcome, lambda: preview.send(_texts(outcome), charts))


def land(outcome: Outcome | None) -> None:
    preview.land(_texts(outcome) if outcome else {})


def _texts(outcome: Outcome) -> preview.Texts:
    texts: dict[str, str] = {}
    for key, row in results.headlines(outcome).items():
        texts |= tile_texts(row, key=key)
    with suppress(InputError):  # the page says so, in the place of these numbers
        texts |= leakage.texts(outcome)
    return texts
