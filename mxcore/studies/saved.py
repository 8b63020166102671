"""A results file from a visitor, checked so that every view can draw it."""

import numpy as np
import pandas as pd

from mxcore.errors import InputError, check_choice
from mxcore.scheduling.registry import SCHEDULERS
from mxcore.settings import is_public, limits
from mxcore.studies.cases import MOST_CASES, PUBLIC_CASES, PUBLIC_COMPILATIONS
from mxcore.studies.hardware import HARDWARE_AXES
from mxcore.studies.outcomes import OUTCOME_COLUMNS
from mxcore.studies.results import TIME_COLUMNS, parse_results
from mxcore.studies.study import STUDY_STRATEGIES
from mxcore.text import check_size, decode, located

_PARQUET_MARK = b"PAR1"
_MOST_GROWTH = 20
_NAMES = ("circuit", "device", "strategy", "scheduler", "compiler")


def read_saved_results(name: str, data: bytes) -> pd.DataFrame:
    """CSV or Parquet, by its content. Parquet can unpack to any size, so this needs a capped worker."""
    check_size(name, data)
    advice = "Give the CSV or Parquet file that a study wrote, with all its columns."
    if data.startswith(_PARQUET_MARK):
        frame = parse_results(name, data, ".parquet", advice)
    else:
        frame = parse_results(name, decode(name, data).encode(), ".csv", advice)
    with located(name):
        _check_size(frame)
        _check_cells(frame)
    return frame


def _check_size(frame: pd.DataFrame) -> None:
    most = PUBLIC_CASES if is_public() else MOST_CASES
    if not 0 < len(frame) <= most:
        raise InputError(f"It has {len(frame):,} whole rows, and this server shows from 1 to {most:,}.")
    if frame.memory_usage(deep=True).sum() > _MOST_GROWTH * limits().bytes:
        raise InputError("It unpacks to more than this server holds for a file.")
    if is_public() and len(frame.drop_duplicates(["circuit", "device"])) > PUBLIC_COMPILATIONS:
        raise InputError(f"This server shows up to {PUBLIC_COMPILATIONS} pairs of a circuit and a chip.")


def _check_cells(frame: pd.DataFrame) -> None:
    good = frame[frame["error"].isna()]
    numbers = ["k", *TIME_COLUMNS, *(name for name, kind in OUTCOME_COLUMNS.items() if kind != "string")]
    for column in (*_NAMES, *(axis for axis in HARDWARE_AXES if axis in frame)):
        if frame[column].isna().any():
            raise InputError(f"A row has no {column}.")
    for column in numbers:
        values = good[column].astype(float)
        if not (np.isfinite(values) & (values >= (1 if column == "k" else 0))).all():
            raise InputError(f"A row's {column} is missing or out of range.")
    for column, known in (("scheduler", SCHEDULERS), ("strategy", STUDY_STRATEGIES)):
        for value in frame[column].unique():
            check_choice(column, value, known)
