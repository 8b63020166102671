"""What each picture of the pool shows, as a sentence."""

import pandas as pd

from mxcore.phrases import counted, format_share
from mxcore.plots.findings import added
from mxcore.pool.result import PoolResult


def depth(result: PoolResult) -> str:
    pool = f"{counted(result.channels, 'channel')} for {counted(result.qubits, 'qubit')}"
    return f"A pool of {pool} adds {added(result.expansion)} to the depth"


def fewest_channels(best: pd.DataFrame, budget: float) -> str:
    within = best.loc[best["expansion"] <= budget, "channels"]
    if within.empty:
        return ""
    fewest = counted(within.min(), "channel")
    return f"Of the pools tried, the smallest within {budget:g}× the unshared depth has {fewest}"


def busiest_pool(best: pd.DataFrame) -> str:
    row = best.loc[best["utilization"].idxmax()]
    busy, unshared = (format_share(row[name], 0) for name in ("utilization", "baseline_utilization"))
    pool = counted(row["channels"], "channel")
    return f"A pool of {pool} is busy {busy} of the time, against {unshared} with a channel for each qubit"


def gain(times: pd.DataFrame) -> str:
    switches = times[["trivial_ns", "checkerboard_ns"]].min(axis=1)
    most = (1 - times["pool_ns"] / switches).fillna(0).max()
    if most <= 0:
        return "A pool is no faster than switches with the better of two groupings"
    return f"A pool saves up to {100 * most:.2g} % of the run over switches with the better of two groupings"


def median_utilisation(best: pd.DataFrame, chip: str) -> str:
    busy, unshared = (
        format_share(best[name].median(), 0) for name in ("utilization", "baseline_utilization")
    )
    return f"On {chip}, the median benchmark keeps pooled channels {busy} busy, against {unshared} unshared"


def median_expansion(runs: pd.DataFrame, chip: str) -> str:
    ours = runs.loc[runs["scheduler"] == "best", "expansion"].median()
    return f"On {chip}, the pool adds {added(ours)} to the median benchmark's depth, by our best scheduler"
