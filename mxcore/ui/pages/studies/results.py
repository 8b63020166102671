"""The rows that are on show, whose they are, and their downloads."""

from __future__ import annotations

from functools import partial
from pathlib import PurePath
from typing import NamedTuple

import pandas as pd
import streamlit as st

from mxcore.phrases import counted
from mxcore.plots.studies.views import Selection
from mxcore.studies.results import results_bytes, results_frame
from mxcore.studies.sweep import Sweep
from mxcore.ui.pages.studies import uploads
from mxcore.ui.pages.studies.settings import SAVED, SavedResults, StudySettings
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import downloads
from mxcore.ui.widgets.messages import notes, plain


class Results(NamedTuple):
    frame: pd.DataFrame
    selection: Selection | None
    """None while no case has succeeded."""
    whose: str
    stem: str
    """Of the names of their files."""


def of_sweep(sweep: Sweep, whose: str, place: str) -> Results | None:
    if not sweep.outcomes:
        return None
    rows = remember(
        "study",
        (sweep, len(sweep.outcomes)),
        lambda: _with_selection(results_frame(sweep.plan.cases, sweep.outcomes)),
    )
    return Results(*rows, whose, f"results-{place}")


def of_file(saved: SavedResults) -> Results:
    frame = uploads.saved_rows(saved)
    rows = remember("study", saved, lambda: _with_selection(frame))
    return Results(*rows, saved.name, PurePath(saved.name).stem)


def _with_selection(frame: pd.DataFrame) -> tuple[pd.DataFrame, Selection | None]:
    return frame, Selection.of(frame) if frame["error"].isna().any() else None


def download_buttons(settings: StudySettings, results: Results | None) -> None:
    study_file = None if settings.preset == SAVED else settings.study().to_toml
    offered = [downloads.Download("Study file", "study.toml", study_file)]
    for title, suffix in (("CSV", ".csv"), ("Parquet", ".parquet")):
        make = partial(results_bytes, results.frame, suffix) if results else None
        offered.append(downloads.Download(f"Results as {title}", f"{results and results.stem}{suffix}", make))
    # A key for each study, so that a click made as the page changes still gives what was on show.
    downloads.buttons(offered, key=f"study-{settings.place}", look="column")
    if results:
        st.caption(plain(f"Results on show: {results.whose}, {counted(len(results.frame), 'row')}."))


def failures(results: Results) -> None:
    failed = results.frame.dropna(subset="error")
    if len(failed):
        counts = failed.groupby(["circuit", "device", "error"], sort=False).size().head(50)
        lines = (f"{count:,} of {circuit} on {chip}: {why}" for (circuit, chip, why), count in counts.items())
        notes(lines, f"Left out of the pictures: {counted(len(failed), 'failed case')}")
