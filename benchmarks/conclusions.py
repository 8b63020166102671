"""Whether the paper's conclusions hold under `best`, for docs/reproduction.md."""

import argparse
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.common import print_table
from mxcore import run_study
from mxcore.studies.presets import preset_study
from mxcore.studies.published import PUBLISHED
from mxcore.studies.summary import medians, scaling_fits

TIMES = {
    "20 / 200 / 2": {"t1q_ns": 20, "t2q_ns": 200, "tsw_ns": 2},
    "25 / 40 / 10": {"t1q_ns": 25, "t2q_ns": 40, "tsw_ns": 10},
}
Summarise = Callable[..., pd.DataFrame]
Row = list[object]


def by_scheduler(summarise: Summarise, **keys: Any) -> Iterator[tuple[Row, pd.DataFrame]]:
    """For each set of times and each scheduler, the first cells of a table's row, and its medians."""
    varied = keys.pop("times", {})
    for name, times in TIMES.items():
        for scheduler, rows in summarise(times=times | varied, **keys).groupby("scheduler", sort=False):
            yield [name, f"`{scheduler}`"], rows


def added(rows: pd.DataFrame) -> str:
    """The median over circuits of the added share of time."""
    return f"{100 * (rows['ratio'].median() - 1):.1f} %"


def exponent(rows: pd.DataFrame, x: pd.Series) -> float:
    """Of the power law through the added times that are not 0."""
    kept = rows["overhead_ns"] > 0
    return np.polyfit(np.log(x[kept]), np.log(rows.loc[kept, "overhead_ns"]), 1)[0]


def growth_in_k(summarise: Summarise) -> None:
    large = [
        f"mqt:{name}" for name in ("qft", "graphstate", "vqe_su2", "wstate", "dj", "vbe_ripple_carry_adder")
    ]
    chips = {
        "grid:5x5": (preset_study("histograms").circuits, [2, 3, 4, 5, 9, 13, 25]),
        "grid:11x11": ([*large, "random:1000"], [2, 3, 4, 8, 14, 31, 121]),
    }
    table = []
    for device, (circuits, ks) in chips.items():
        for first, rows in by_scheduler(summarise, devices=device, circuits=circuits, k=ks):
            fits = scaling_fits(rows).dropna(subset="log_r_squared")
            wins = (fits["log_r_squared"] > fits["linear_r_squared"]).sum()
            quality = (f"{fits[column].median():.2f}" for column in ("log_r_squared", "linear_r_squared"))
            ends = (added(rows[rows["k"] == k]) for k in (ks[0], ks[-1]))
            table.append(
                [
                    f"`{device}`",
                    *first,
                    f"{wins} of {len(fits)}",
                    *quality,
                    f"{fits['p'].median():.3f}",
                    *ends,
                ]
            )
    heads = [
        "Chip",
        "Times",
        "Scheduler",
        "ln k fits better",
        "R², ln k",
        "R², linear",
        "p",
        "k = 2",
        "One line",
    ]
    print_table(heads, table)


def growth_in_gates(summarise: Summarise) -> None:
    counts, ks, table = (250, 500, 1000, 2500), (2, 5, 25), []
    for first, rows in by_scheduler(summarise, circuits=[f"random:{count}" for count in counts], k=ks):
        curves = [rows[rows["k"] == k] for k in ks]
        powers = (exponent(curve, curve["one_qubit_gates"] + curve["two_qubit_gates"]) for curve in curves)
        table.append([*first, *(f"{power:.2f}" for power in powers)])
    print_table(["Times", "Scheduler", *(f"Exponent, k = {k}" for k in ks)], table)


def groupings(summarise: Summarise) -> None:
    study, table = preset_study("strategies"), []
    keys = {"circuits": study.circuits, "k": [3, 5, 9, 13], "strategies": study.strategies}
    for first, rows in by_scheduler(summarise, **keys):
        overheads = rows.pivot(index=["circuit", "k"], columns="strategy", values="overhead_ns")
        wins = (overheads["clustered"] < overheads["dispersed"]).sum()
        shares = (added(rows[rows["strategy"] == name]) for name in study.strategies)
        table.append([*first, *shares, f"{wins} of {len(overheads)}"])
    print_table(["Times", "Scheduler", *study.strategies, "clustered beats dispersed"], table)


def one_time(summarise: Summarise, time: str, values: list[int]) -> None:
    """Each set of times with one of its three varied."""
    keys = {"circuits": ["mqt:qaoa", "mqt:graphstate", "mqt:qft"], "k": 25, "times": {time: values}}
    table = [
        [*first, *(added(rows[rows[time] == value]) for value in values)]
        for first, rows in by_scheduler(summarise, **keys)
    ]
    print_table(["Times", "Scheduler", *(f"{time[:-3]} = {value} ns" for value in values)], table)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=1)
    seeds = parser.parse_args().seeds

    def summarise(**keys: Any) -> pd.DataFrame:
        results = run_study({"schedulers": ["paper", "best"], "seeds": seeds} | keys)
        if len(errors := results["error"].dropna()):
            raise RuntimeError(errors.iloc[0])
        ours = results[results["scheduler"] == "best"]
        gaps.extend(ours["serialized_ns"] / ours["lower_bound_ns"] - 1)
        summary = medians(results)
        return summary[summary["scheduler"] != PUBLISHED]

    gaps: list[float] = []
    growth_in_k(summarise)
    growth_in_gates(summarise)
    groupings(summarise)
    one_time(summarise, "t2q_ns", [20, 40, 100, 200, 400])
    one_time(summarise, "tsw_ns", [0, 10, 25, 50, 100])
    median, worst = 100 * np.quantile(gaps, [0.5, 1])
    print(f"best above its bound, in {len(gaps):,} cases: median {median:.2f} %, most {worst:.1f} %.")


if __name__ == "__main__":
    main()
