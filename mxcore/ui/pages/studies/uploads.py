"""The user's files on the Studies page: circuits for a study, a study file, and saved results."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

from mxcore.circuits.sources import Upload, is_circuit_name
from mxcore.errors import InputError
from mxcore.settings import check_limit
from mxcore.studies.background import StudyRequest
from mxcore.studies.saved import read_saved_results
from mxcore.studies.study import Study, make_study, parse_study
from mxcore.ui.file_kinds import check_circuit, expecting, kind_of
from mxcore.ui.pages.studies.settings import OWN, SAVED, SavedResults, StudyChoices, StudySettings
from mxcore.ui.runtime import jobs, session
from mxcore.ui.runtime.job import Job
from mxcore.ui.scenario import CircuitChoice, digest
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.messages import plain

_MOST_CIRCUITS = 30
_READING = "Reading the results"


def request_of(settings: StudySettings) -> StudyRequest:
    """Raises an InputError if an upload that the study names did not travel in the link."""
    study = settings.study()
    names = sorted(_named_in(study) & settings.circuits.keys())
    return StudyRequest(study, tuple(Upload(name, _content(name, settings.circuits[name])) for name in names))


def _content(name: str, file: str) -> bytes:
    source = session.scenario().source(CircuitChoice(name=name, file=file))
    assert isinstance(source, Upload)
    return source.data


def _named_in(study: Study) -> set[str]:
    return {name for chip in study.devices for name in study.circuits_on(chip)}


def circuit_box(settings: StudySettings) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Add a circuit file", icon=":material/upload:").container(width=340):
            help_text = "OpenQASM 2 or 3, QPY or Stim. It is added to the circuits on every chip."
            controls.upload("A circuit for this study", _add_circuit, key="study-circuit", help=help_text)
        if settings.circuits:
            st.caption(plain(f"Uploaded: {', '.join(settings.circuits)}."), width="content")
        if unused := _unused_circuits(settings):
            forget = session.on_click(_forget, unused)
            st.button("Remove the files that no study uses", type="tertiary", on_click=forget)


def _add_circuit(name: str, data: bytes) -> None:
    """A file of the same name as an earlier one takes its place."""
    check_circuit(name, data)
    settings, name = session.settings(StudySettings), name.strip() or "circuit"
    if is_circuit_name(name):
        name = name.replace(":", "-")
    files = session.scenario().files
    others = [files.get(file, b"") for other, file in settings.circuits.items() if other != name]
    if len(others) >= _MOST_CIRCUITS:
        raise InputError(f"Studies hold up to {_MOST_CIRCUITS} uploaded circuits. Remove one first.")
    total = sum(map(len, [data, *others]))
    check_limit("bytes", total, f"With {name}, the studies' circuits have {total:,} bytes")
    keys = settings.study().to_dict()
    if name not in _named_in(settings.study()):
        for section in (keys, *keys.get("per_device", {}).values()):
            if "circuits" in section:
                section["circuits"] = [*section["circuits"], name]
    changed = settings.with_study(make_study(keys))
    with session.change():
        session.save(changed.but(circuits=settings.circuits | {name: session.keep_file(data)}))


def _unused_circuits(settings: StudySettings) -> set[str]:
    unused = set(settings.circuits)
    for choices in (settings, *settings.others.values()) if unused else ():
        unused -= {name for lists in choices.removed_chips.values() for name in lists.get("circuits", ())}
        with suppress(InputError):
            study = make_study(parse_study((choices.changed or "").encode()))
            unused -= {*_named_in(study), *study.circuits}
    return unused


def _forget(names: set[str]) -> None:
    settings = session.settings(StudySettings)
    session.save(settings.but(circuits={n: file for n, file in settings.circuits.items() if n not in names}))


def open_box(settings: StudySettings) -> None:
    in_use = settings.saved.name if settings.saved and settings.preset == SAVED else ""
    with st.expander("Open a study file or saved results"):
        controls.upload(
            "A TOML study file, or results as CSV or Parquet", _open, key="study-file", in_use=in_use
        )
    if settings.preset == SAVED:
        st.button("Close the saved results", width="stretch", on_click=session.on_click(_close))


def _open(name: str, data: bytes) -> None:
    settings, afresh = session.settings(StudySettings), dict(StudyChoices())
    if kind_of(data) == "results" or name.lower().endswith((".csv", ".parquet")):
        with expecting(name, data, "results", "spreadsheet"):
            jobs.answer("study-opening", digest(data), _reader(name, data), _READING)
        with session.change():
            saved = SavedResults(name=name, file=session.keep_file(data))
            session.save(settings.showing(SAVED, settings.size).but(saved=saved, **afresh))
    else:
        with expecting(name, data, "study"):
            study = make_study(parse_study(data))
        own = settings.showing(OWN, settings.size)
        with session.change():
            session.save(own.but(**afresh).with_study(study))
            if own.changed and own.changed != study.to_toml():
                session.notify_replaced(f"{name} has taken the place of your own sweep.")


def _close() -> None:
    settings = session.settings(StudySettings)
    if settings.preset == SAVED:
        session.save(settings.but(saved=None, **dict(StudyChoices())).showing(OWN, settings.size))


def saved_rows(saved: SavedResults) -> pd.DataFrame:
    read = _reader(saved.name, _content(saved.name, saved.file))
    return jobs.answer("study-saved", saved.file, read, _READING)


def _reader(name: str, data: bytes) -> Callable[[Job[pd.DataFrame]], pd.DataFrame]:
    return lambda job: job.in_worker(partial(read_saved_results, name, data))
