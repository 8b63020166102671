"""What each picture of one schedule shows, as a sentence that can stand above it on a slide."""

import math
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from mxcore.phrases import counted, format_share, listed, slowdown_text
from mxcore.scheduling.result import Result
from mxcore.units import format_ns


def added(ratio: float) -> str:
    """To follow "adds": '12 %', or 'nothing'."""
    if math.isinf(ratio):
        return "all of the run time"
    return slowdown_text(ratio) if ratio > 1 else "nothing"


def by_method(ratios: Mapping[str, float]) -> str:
    """'2 % by our fast scheduler and 30 % by the paper's method', from ratios by scheduler."""
    return listed(f"{added(ratio)} by {method_phrase(name)}" for name, ratio in ratios.items())


def method_phrase(scheduler: str) -> str:
    if scheduler.startswith("paper"):
        return "the paper's method" if scheduler == "paper" else scheduler
    return f"our {scheduler} scheduler"


def cost(result: Result) -> str:
    qubits, lines = counted(result.grouping.num_qubits, "qubit"), counted(result.lines, "drive line")
    if not result.added_ns:
        return f"With {qubits} on {lines}, the run takes no longer"
    by = f", by {method_phrase(result.scheduler)}" if result.scheduler.startswith("paper") else ""
    if math.isinf(result.wiring_ratio):
        return f"With {qubits} on {lines}, the run takes {format_ns(result.added_ns)} longer{by}"
    return f"With {qubits} on {lines}, the run takes {slowdown_text(result.wiring_ratio)} longer{by}"


def breakdown(result: Result, others: Iterable[Result]) -> str:
    papers = [other for other in others if other.scheduler == "paper" and other is not result]
    if not papers:
        return cost(result)
    sharing = f"Sharing {counted(result.lines, 'drive line')} adds {added(result.wiring_ratio)}"
    return f"{sharing} to the run, where the paper's method adds {added(papers[0].wiring_ratio)}"


def against_k(curve: pd.DataFrame) -> str:
    """From the columns k, scheduler and ratio."""
    last = curve[curve["k"] == curve["k"].max()]
    ratios = dict(zip(last["scheduler"], last["ratio"], strict=True))
    return f"At {counted(int(curve['k'].max()), 'qubit')} per line, sharing adds {by_method(ratios)}"


def over_seeds(ratios: pd.DataFrame) -> str:
    medians = ratios.groupby("scheduler")["ratio"].median().to_dict()
    return (
        f"In the median of {counted(ratios['seed'].nunique(), 'routing')}, sharing adds {by_method(medians)}"
    )


def waiting(waits_ns: np.ndarray) -> str:
    waited = waits_ns[waits_ns > 0]
    if not len(waited):
        return "No gate waits for its line"
    share = format_share(len(waited) / len(waits_ns))
    return (
        f"Of the gates that need a line, {share} wait for it, and none longer than {format_ns(waited.max())}"
    )


def busiest_line(busy_percent: np.ndarray) -> str:
    return f"The busiest line drives or switches for {busy_percent.max(initial=0):.3g} % of the run"
