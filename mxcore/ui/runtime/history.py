"""The scenarios that a visitor has had, for stepping back and forward on any page."""

from mxcore.settings import limits
from mxcore.ui.links import FILES_IN_A_SCENARIO
from mxcore.ui.scenario import Scenario

_MOST_STEPS = 50


class History:
    """What a page changes by itself, such as a default that it stores, is no step."""

    def __init__(self, scenario: Scenario) -> None:
        self.past: list[Scenario] = []
        self.future: list[Scenario] = []
        self._present = scenario
        self.edited = False
        """Whether the user has done anything since the last `record`."""
        self.edits = 0
        """Counts the times that they had."""

    def record(self, scenario: Scenario) -> None:
        if self.edited and scenario != self._present:
            self.past, self.future = [*self.past, self._present][-_MOST_STEPS:], []
            while self.past[1:] and _file_bytes(self.past) > FILES_IN_A_SCENARIO * limits().bytes:
                del self.past[0]
        self.edits += self.edited
        self._present, self.edited = scenario, False

    def step(self, scenario: Scenario, *, back: bool) -> Scenario:
        """From `scenario`, which stays if there is no step that way."""
        self.record(scenario)
        ahead, behind = (self.past, self.future) if back else (self.future, self.past)
        if ahead:
            behind.append(scenario)
            self._present = ahead.pop()
        return self._present


def _file_bytes(scenarios: list[Scenario]) -> int:
    return sum({key: len(data) for each in scenarios for key, data in each.files.items()}.values())
