"""Which study the page is about: a preset, perhaps changed, or the user's own."""

from typing import Annotated, Literal

import streamlit as st
from pydantic import Field

from mxcore.errors import InputError
from mxcore.studies.presets import PRESETS, SIZES, Preset, preset_study
from mxcore.studies.study import Study, make_study, parse_study
from mxcore.ui.runtime import session
from mxcore.ui.scenario import Name, PageSettings
from mxcore.ui.widgets import controls

OWN = "own"
_CHOICES = PRESETS | {OWN: Preset("Your own sweep", "What do your circuits, chips and times give?")}
_SIZE_TITLES = {"quick": "Quick", "full": "The paper's"}
_BLANK = {"circuits": ["mqt:qft"], "k": [2, 5, 13, 25], "schedulers": ["paper", "fast"], "seeds": 3}


class StudySettings(PageSettings):
    page = "studies"
    preset: Name = "scaling"
    size: Literal["quick", "full"] = "quick"
    changed: Annotated[str, Field(max_length=200_000)] | None = None
    """The study file, if it is no longer the preset's."""
    view: Name | None = None

    @property
    def question(self) -> str:
        return _CHOICES[self.preset].question

    @property
    def opening_view(self) -> str:
        return _CHOICES[self.preset].view or self.preset

    @property
    def lead(self) -> str:
        if self.preset == OWN:
            return "Choose what to vary, then run the study."
        return "A study of Richter et al. run again, with our schedules beside theirs."

    @property
    def is_quick_preset(self) -> bool:
        return self.preset != OWN and self.size == "quick" and self.changed is None

    def unchanged_study(self) -> Study:
        return make_study(_BLANK) if self.preset == OWN else preset_study(self.preset, self.size)

    def study(self) -> Study:
        return make_study(parse_study(self.changed.encode())) if self.changed else self.unchanged_study()

    def with_study(self, study: Study) -> "StudySettings":
        return self.but(changed=None if study == self.unchanged_study() else study.to_toml())


def pick_study() -> StudySettings:
    settings = _stored()
    preset = controls.bound(
        st.radio, "Study", settings.preset, list(_CHOICES), format_func=_title, key="study-preset"
    )
    size = controls.bound(
        st.segmented_control,
        "Size",
        settings.size,
        SIZES,
        format_func=_SIZE_TITLES.get,
        required=True,
        disabled=preset == OWN,
        width="stretch",
        help="Quick takes about a minute. The paper's size can take a night, or a cluster.",
        key="study-size",
    )
    if (preset, size) != (settings.preset, settings.size):
        # The user's changes to one study wait while they look at another.
        waiting: dict[str, str | None] = session.kept("changed studies", dict)
        waiting[_slot(settings.preset, settings.size)] = settings.changed
        settings = StudySettings(preset=preset, size=size, changed=waiting.get(_slot(preset, size)))
    return session.save(settings)


def _slot(preset: str, size: str) -> str:
    return preset if preset == OWN else f"{preset}:{size}"


def _title(name: str) -> str:
    return _CHOICES[name].title


def _stored() -> StudySettings:
    settings = session.settings(StudySettings)
    try:
        settings.unchanged_study()
        settings.study()
    except InputError as error:
        session.notify(f"The link's study could not be opened, so you see another. {error}")
        return session.save(StudySettings())
    return settings


def open_study_file(_name: str, data: bytes) -> None:
    session.save(StudySettings(preset=OWN).with_study(make_study(parse_study(data))))
