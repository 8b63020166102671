"""The two tables of the paper, for any sweep, with headings in plain words."""

import pandas as pd

from mxcore.plots.studies.axes import AXES
from mxcore.studies.summary import scaling_fits

_FIT_HEADINGS = {"p": "p", "p_error": "± p", "log_r_squared": "R², ln k", "linear_r_squared": "R², linear"}


def _in_words(rows: pd.DataFrame, *columns: str) -> pd.DataFrame:
    return pd.DataFrame({AXES[column].title: rows[column].map(AXES[column].name) for column in columns})


def fit_table(summary: pd.DataFrame) -> pd.DataFrame:
    fits = scaling_fits(summary)
    numbers = fits[list(_FIT_HEADINGS)].rename(columns=_FIT_HEADINGS)
    return _in_words(fits, "circuit", "device", "scheduler").join(numbers)


def overhead_table(summary: pd.DataFrame) -> pd.DataFrame:
    """Of rows with one k: a row for each circuit and chip, and a column of added times for each scheduler."""
    named = _in_words(summary, "circuit", "device", "scheduler").assign(us=summary["overhead_ns"] / 1000)
    table = named.pivot_table("us", ["Circuit", "Chip"], "Scheduler", aggfunc="first", sort=False)
    return table.add_suffix(" (µs)").rename_axis(columns=None).reset_index()
