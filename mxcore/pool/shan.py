"""The experiment of Shan, Zhu and Zhao (Scientific Reports 12, 7132, 2022), repeated."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mxcore.compiling.compile import compile_circuit
from mxcore.hardware.device import Coupler, Device
from mxcore.phrases import format_share
from mxcore.pool.names import POOL_SCHEDULERS
from mxcore.pool.schedule import schedule_pool

if TYPE_CHECKING:
    import pandas as pd

PUBLISHED_UNSHARED, PUBLISHED_SHARED = (0.5, 0.8), (0.9, 1.0)
"""The ranges of utilisation that the paper's text gives."""
_CHANNELS = 2
# The paper does not say. This was Qiskit's default when it was written.
_OPTIMIZATION_LEVEL = 1


def _chip(name: str, couplers: tuple[Coupler, ...], coordinates: tuple[tuple[int, int], ...]) -> Device:
    return Device(name, 5, couplers, coordinates, one_qubit_gates=("sx", "x", "rz"), two_qubit_gates=("cx",))


CHIPS = (
    _chip("Belem", ((0, 1), (1, 2), (1, 3), (3, 4)), ((0, 0), (1, 0), (2, 0), (1, 1), (1, 2))),
    _chip("Bogota", ((0, 1), (1, 2), (2, 3), (3, 4)), ((0, 0), (1, 0), (2, 0), (3, 0), (4, 0))),
)


def shan_benchmarks(seed: int = 0) -> pd.DataFrame:
    """Nine circuits routed on two five-qubit chips and run on two channels: a row for each scheduler.

    Args:
        seed: For the routing.

    Returns:
        A table with the chip, the circuit, the scheduler and the numbers of `PoolResult.to_dict`.

    Raises:
        InputError: If the seed is not a whole number from 0 to 2³² − 1.

    Example:
        >>> import mxcore
        >>> mxcore.shan_benchmarks().groupby("scheduler").size().to_dict()
        {'best': 18, 'dynamic': 18, 'static': 18}
    """
    import pandas as pd

    from mxcore.pool.shan_circuits import SHAN_CIRCUITS

    rows = []
    for chip in CHIPS:
        for name, build in SHAN_CIRCUITS.items():
            circuit = compile_circuit(build(), chip, seed, optimization_level=_OPTIMIZATION_LEVEL)
            for scheduler in POOL_SCHEDULERS:
                numbers = schedule_pool(circuit, _CHANNELS, scheduler).to_dict()
                rows.append({"chip": chip.name} | numbers | {"circuit": name})
    return pd.DataFrame(rows).drop(columns="notes")


def beside_published(runs: pd.DataFrame) -> pd.DataFrame:
    """Each figure that the paper's text gives for these chips, beside ours from `shan_benchmarks`."""
    import pandas as pd

    static, dynamic = (
        runs[runs["scheduler"] == scheduler].set_index(["chip", "circuit"])
        for scheduler in ("static", "dynamic")
    )
    rise = dynamic["utilization"] / dynamic["baseline_utilization"] - 1
    qft5 = dynamic.loc["Belem", "QFT5"]
    rows = [
        (
            "Utilisation, a channel for each qubit",
            _span(PUBLISHED_UNSHARED),
            _span(static["baseline_utilization"]),
        ),
        ("Utilisation, two channels, static", _span(PUBLISHED_SHARED), _span(static["utilization"])),
        (
            "Dynamic over static, mean",
            "4 %",
            format_share((dynamic["utilization"] / static["utilization"]).mean() - 1),
        ),
        ("Rise in utilisation on Belem, mean", "60.2 %", format_share(rise["Belem"].mean())),
        ("Rise in utilisation on Bogota, mean", "42.9 %", format_share(rise["Bogota"].mean())),
        ("QFT5 on Belem, a channel for each qubit", "42.0 %", format_share(qft5["baseline_utilization"])),
        ("QFT5 on Belem, two channels", "90.9 %", format_share(qft5["utilization"])),
    ]
    return pd.DataFrame(rows, columns=["Figure", "Published", "mxcore"])


def _span(shares: tuple[float, float] | pd.Series) -> str:
    return f"{100 * min(shares):.0f} to {100 * max(shares):.0f} %"
