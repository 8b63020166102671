"""The pool page's own settings, and the choice between its three views."""

from typing import Annotated, Literal

import streamlit as st
from pydantic import Field

from mxcore.plots.pool.charts import POOL_SCHEDULER_LABELS
from mxcore.pool.names import POOL_SCHEDULERS
from mxcore.pool.schedule import FEWEST_CHANNELS
from mxcore.ui.runtime import session
from mxcore.ui.scenario import PageSettings
from mxcore.ui.widgets import controls

_VIEWS = {"circuit": "Your circuit", "switches": "Pool or switches", "shan": "Shan's benchmarks"}
_LARGEST_BUDGET = 1000.0


class PoolSettings(PageSettings):
    page = "pool"
    view: Literal["circuit", "switches", "shan"] = "circuit"
    channels: Annotated[int, Field(ge=FEWEST_CHANNELS, lt=1_000_000)] = 4
    scheduler: Literal["static", "dynamic", "best"] = "best"
    budget: Annotated[float, Field(ge=1, le=_LARGEST_BUDGET)] = 1.1
    as_drawn: bool = True
    """Whether the comparison with switches is at the drawing's lines. Choosing `channels` ends that."""


def pick_view() -> PoolSettings:
    settings = session.settings(PoolSettings)
    with st.container(key="controls-pool-view"):
        view = controls.bound(
            st.segmented_control,
            "View",
            settings.view,
            list(_VIEWS),
            format_func=_VIEWS.get,
            required=True,
            label_visibility="collapsed",
            key="pool-view",
        )
    return session.save(settings.but(view=view))


def _pick_channels(settings: PoolSettings, shown: int, qubits: int, key: str) -> PoolSettings:
    channels = controls.count("Channels, M", shown, FEWEST_CHANNELS, max(qubits, FEWEST_CHANNELS), key=key)
    if channels == shown:
        return settings
    return settings.but(channels=max(channels, FEWEST_CHANNELS), as_drawn=False)


def pick_comparison(settings: PoolSettings, drawn_lines: int, qubits: int) -> PoolSettings:
    shown = drawn_lines if settings.as_drawn else settings.channels
    settings = session.save(_pick_channels(settings, shown, qubits, "pool-compared"))
    as_drawn = controls.bound(
        st.checkbox,
        "As many as your drawing has lines",
        settings.as_drawn,
        help="Otherwise the switches get M lines, by the better of the trivial and checkerboard groupings.",
        key="pool-as-drawn",
    )
    if as_drawn != settings.as_drawn:
        session.save(settings.but(as_drawn=as_drawn))
        st.rerun()  # for the box above
    return settings


def pick_pool(settings: PoolSettings, qubits: int) -> PoolSettings:
    settings = _pick_channels(settings, settings.channels, qubits, "pool-channels")
    scheduler = controls.choice(
        "Scheduler",
        settings.scheduler,
        list(POOL_SCHEDULERS),
        format_func=POOL_SCHEDULER_LABELS.get,
        help="\n".join(f"- **{name}**: {text}" for name, text in POOL_SCHEDULERS.items()),
        key="pool-scheduler",
    )
    budget = controls.bound(
        st.number_input,
        "Depth budget",
        settings.budget,
        1.0,
        _LARGEST_BUDGET,
        step=0.05,
        help="The depth that you accept, as a multiple of the depth with a channel for each qubit.",
        key="pool-budget",
    )
    return session.save(settings.but(scheduler=scheduler, budget=round(budget, 6)))
