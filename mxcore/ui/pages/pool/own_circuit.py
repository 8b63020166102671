"""The visitor's circuit on a pool, under Shan's rules."""

import streamlit as st

from mxcore.circuits.circuit import Circuit
from mxcore.phrases import counted, format_share
from mxcore.plots.pool.charts import POOL_SCHEDULER_LABELS, expansion_chart, utilisation_chart
from mxcore.plots.pool.tracks import pool_tracks
from mxcore.plots.titles import chip_title, circuit_title
from mxcore.pool.result import PoolResult, depth_quality
from mxcore.pool.schedule import pool_curve, schedule_pool, smallest_pool
from mxcore.scheduling.summary import Headline, format_ratio
from mxcore.tables import csv_bytes
from mxcore.ui.pages.pool.settings import PoolSettings
from mxcore.ui.runtime import jobs
from mxcore.ui.runtime.memo import remember
from mxcore.ui.scenario import Scenario
from mxcore.ui.widgets import downloads, messages, progress, timeline
from mxcore.ui.widgets.chart_row import chart_row
from mxcore.ui.widgets.tiles import tiles

_ASSUMPTIONS = (
    "Any channel can reach any qubit, and moves between them in no time.",
    "A one-qubit gate, rz included, holds one channel for one slot. A two-qubit gate holds two for two.",
    "Measurements, resets and barriers order the gates, but take no slot and no channel.",
    "The baseline has a channel for each qubit that the routed circuit uses.",
)


def show(scenario: Scenario, circuit: Circuit, settings: PoolSettings) -> None:
    caption = f"{circuit_title(scenario.circuit.name)} · {chip_title(scenario.chip.name)} · Shan's slots"
    result = jobs.ensure(
        "pool-schedule",
        (circuit, settings.channels, settings.scheduler),
        lambda job: schedule_pool(circuit, settings.channels, settings.scheduler, stop=job.stop),
        wait=1,
    ).value
    smallest = jobs.ensure(
        "pool-smallest",
        (circuit, settings.budget),
        lambda job: job.search(smallest_pool, circuit, settings.budget),
        wait=0.5,
    ).value
    progress.status("pool-schedule", "Scheduling")
    progress.status("pool-smallest", "Searching for the fewest channels")
    if result is None:
        return
    tiles([*_numbers(result), _budget_tile(smallest, settings.budget)], key="pool")
    timeline.show(
        "Timeline",
        remember("pool-tracks", result, lambda: pool_tracks(result)),
        key="pool-timeline",
        caption=f"{caption} · {result.channels} channels · {POOL_SCHEDULER_LABELS[result.scheduler]}",
        subject=circuit,
        unit="slots",
        height=490,
    )
    _curves(circuit, settings.budget, caption)
    with st.container(key="controls-pool-download"):
        file = downloads.Download(
            "Schedule as CSV", "pool-schedule.csv", lambda: csv_bytes(result.to_frame())
        )
        downloads.buttons([file], key="pool")
    messages.notes([*_ASSUMPTIONS, *result.notes])


def _numbers(result: PoolResult) -> list[Headline]:
    return [
        Headline(
            "Depth",
            counted(result.depth, "slot"),
            f"On {result.channels} channels: {depth_quality(result)}.",
            "depth",
            result.depth,
        ),
        Headline(
            "Depth expansion",
            format_ratio(result.expansion),
            f"Against {result.baseline_depth:,} slots with a channel for each of {result.qubits} qubits.",
            "expansion",
            result.expansion,
        ),
        Headline(
            "Utilisation",
            format_share(result.utilization),
            f"Channel-slots that are busy. Unshared: {format_share(result.baseline_utilization)}.",
            "utilization",
            result.utilization,
        ),
    ]


def _budget_tile(smallest: PoolResult | None, budget: float) -> Headline:
    label = f"Fewest channels within {budget:g}×"
    if smallest is None:
        return Headline(label, "…", "Searching.", "fewest_channels")
    return Headline(
        label,
        str(smallest.channels),
        f"Our best scheduler then gives {format_ratio(smallest.expansion)}.",
        "fewest_channels",
        smallest.channels,
    )


def _curves(circuit: Circuit, budget: float, caption: str) -> None:
    curve = jobs.ensure(
        "pool-curve", circuit, lambda job: job.search(pool_curve, circuit, progress=job.report), wait=0.3
    ).value
    progress.status("pool-curve", "Trying pools of every size")
    if curve:
        row = {"pool-expansion": expansion_chart(curve, budget), "pool-utilisation": utilisation_chart(curve)}
        chart_row(row, key="pool", caption=caption, height=340)
