"""A study under edit. Each field changes it alone, so a wrong entry holds back none of the others."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from mxcore.errors import InputError
from mxcore.studies.study import Study, make_study, parse_study
from mxcore.ui.widgets import controls
from mxcore.ui.widgets.messages import show_error

Keys = dict[str, Any]
"""As in a study file."""


class StudyForm:
    def __init__(self, study: Study, key: str) -> None:
        self.study = study
        """Always valid."""
        self.key = key
        self.is_valid = True
        self._unshown: list[str] = []

    def change(self, changes: Callable[[], Keys]) -> None:
        try:
            self.study = self._with(changes())
        except InputError as error:
            self.is_valid = False
            self._unshown.append(str(error))

    def set(self, name: str, value: object) -> None:
        if value != getattr(self.study, name):
            self.change(lambda: {name: value})

    def text(
        self, label: str, shown: Callable[[Study], str], read: Callable[[str], Keys], key: str, **more: Any
    ) -> None:
        """A box whose text `shown` takes from a study, and `read` turns into changes of its keys."""

        def tidy(typed: str) -> str:
            return shown(self._with(read(typed)))

        typed = controls.text(label, shown(self.study), tidy, key=f"{self.key}-{key}", **more)
        if typed != shown(self.study):
            self.change(lambda: read(typed))

    def show_errors(self) -> None:
        """Those of the fields since the last call."""
        with st.container():  # always there, so that the fields below keep their places and the focus
            while self._unshown:
                show_error(self._unshown.pop(0))

    def _with(self, changes: Keys) -> Study:
        study = make_study(self.study.to_dict() | changes)
        parse_study(study.to_toml().encode())  # which refuses one that is too long for a file or a link
        return study
