"""Our run of the paper's method against its published medians, for docs/evidence/reproduction.md."""

import argparse

import pandas as pd

from benchmarks.common import print_table
from mxcore import run_study
from mxcore.studies.presets import preset_study
from mxcore.studies.published import published_medians
from mxcore.studies.summary import against_published, medians

MOST_GATES_WHEN_LIGHTER = 10_000
OUTLIER = 0.12


def lighter_algorithms() -> list[str]:
    """Those that the paper routed on 11×11 in at most 10,000 gates, and the QFT."""
    table = published_medians()
    rows = table[(table["device"] == "grid:11x11") & table["circuit"].str.startswith("mqt:")]
    light = rows.loc[rows["routed_gates"] <= MOST_GATES_WHEN_LIGHTER, "circuit"]
    return [*light.str.rsplit(":", n=1).str[0].unique(), "mqt:qft"]


def compared(seeds: int, only: list[str] | None) -> pd.DataFrame:
    keys = preset_study("algorithms", "full").to_dict()
    keys.update(schedulers="paper", seeds=seeds)
    for device, axes in keys["per_device"].items():
        wanted = only or (None if device == "grid:5x5" else lighter_algorithms())
        axes["circuits"] = [
            name for name in axes["circuits"] if not wanted or name.rsplit(":", 1)[0] in wanted
        ]
    return against_published(medians(run_study(keys)))


def percent(fraction: float, sign: str = "") -> str:
    return f"{100 * fraction:{sign}.1f} %".replace("-", "−")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=2, help="The paper has 20.")
    parser.add_argument(
        "--only", nargs="+", metavar="mqt:NAME", help="These algorithms, each with its own row."
    )
    arguments = parser.parse_args()
    pairs = compared(arguments.seeds, arguments.only)
    pairs["apart"] = pairs["difference"].abs()
    print_table(
        ["Chip", "Algorithms", "Points", "Median difference", "Within 10 %", "Worst"],
        (
            [f"`{device}`", rows["circuit"].nunique(), len(rows), percent(rows["apart"].median()),
             f"{100 * (rows['apart'] <= 0.1).mean():.0f} %", percent(rows["apart"].max())]
            for device, rows in pairs.groupby("device", sort=False)
        ),
    )  # fmt: skip
    worst = pairs.loc[pairs.groupby(["device", "circuit"], sort=False)["apart"].idxmax()]
    print_table(
        ["Chip", "Algorithm", "k", "Ratio", "Published", "Difference", "Routed time", "Added time"],
        (
            [f"`{row.device}`", f"`{row.circuit.split(':')[1]}`", row.k, f"{row.ratio:.2f}",
             f"{row.published_ratio:.2f}", percent(row.difference, "+"),
             *(f"×{ours / theirs:.2f}" if theirs else "" for ours, theirs in (
                 (row.routed_ns, row.published_routed_ns), (row.overhead_ns, row.published_overhead_ns)))]
            for row in worst.itertuples()
            if arguments.only or row.apart > OUTLIER
        ),
    )  # fmt: skip


if __name__ == "__main__":
    main()
