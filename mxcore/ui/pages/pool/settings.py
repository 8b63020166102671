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


def pick_pool(settings: PoolSettings, qubits: int) -> PoolSettings:
    most = max(qubits, FEWEST_CHANNELS)
    channels = controls.count("Channels, M", settings.channels, FEWEST_CHANNELS, most, key="pool-channels")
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
    return session.save(settings.but(channels=channels, scheduler=scheduler, budget=round(budget, 6)))
