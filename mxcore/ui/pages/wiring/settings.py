"""The Wiring page's own settings, which travel in the link."""

from typing import Annotated

from pydantic import Field

from mxcore.ui.scenario import Chip, PageSettings
from mxcore.wiring.bill import Heat

SHORTEST_US, LARGEST = 0.001, 1e9
Microseconds = Annotated[float, Field(ge=SHORTEST_US, le=LARGEST)]


class WiringSettings(PageSettings):
    page = "wiring"
    heat: Heat = Heat()
    t1_us: Microseconds | None = None
    t2_us: Microseconds | None = None
    started: Chip | None = None
    """Not used. Saved links hold it, and must open without a notice."""
