"""What the environment can set: public mode, limits and the cache folder."""

import math
import os
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from pathlib import Path

from platformdirs import user_cache_path

from mxcore.errors import InputError, quoted


@dataclass(frozen=True)
class Limits:
    """Each field is set by the variable MXCORE_MAX_<FIELD>."""

    bytes: int = 200_000_000
    qubits: int = 5_000
    couplers: int = 1_000_000
    gates: int = 10_000_000
    nesting: int = 64
    worker_seconds: int = 900
    worker_mb: int = 8_000
    cache_mb: int = 4_000
    jobs: int = 8


_PUBLIC_LIMITS = Limits(
    bytes=5_000_000,
    qubits=1_300,
    couplers=20_000,
    gates=300_000,
    nesting=32,
    worker_seconds=60,
    worker_mb=1_500,
    cache_mb=500,
    jobs=4,
)


def is_public() -> bool:
    """Whether strangers use this server."""
    return os.environ.get("MXCORE_PUBLIC", "").strip().lower() not in ("", "0", "false", "no", "off")


def limit_variable(field: str) -> str:
    return f"MXCORE_MAX_{field.upper()}"


def limits() -> Limits:
    chosen = {}
    for field in fields(Limits):
        text = os.environ.get(limit_variable(field.name), "").strip()
        if text and not (text.isdecimal() and int(text) > 0):
            raise InputError(f"{limit_variable(field.name)} must be a positive number, not {quoted(text)}.")
        if text:
            chosen[field.name] = int(text)
    return replace(_PUBLIC_LIMITS if is_public() else Limits(), **chosen)


def check_limit(field: str, amount: float, what: str) -> None:
    """Refuse an amount past its limit. `what` opens the message: "The file has 9,000 qubits"."""
    most = getattr(limits(), field)
    if amount > most:
        raise InputError(f"{what}; the limit on {field} is {most:,} ({limit_variable(field)}).")


def cache_folder() -> Path:
    return Path(os.environ.get("MXCORE_CACHE_DIR") or user_cache_path("mxcore"))


def core_count() -> int:
    """The cores that this process may use, within its container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, cpu_quota() or cores)


def cpu_quota(groups: Path = Path("/sys/fs/cgroup")) -> int | None:
    """In cores, rounded up, from either version of Linux's control groups."""
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):  # no such file, or "max"
            quota, period = map(int, " ".join((groups / file).read_text() for file in files).split())
            if quota > 0 and period > 0:
                return math.ceil(quota / period)
    return None
