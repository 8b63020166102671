"""Has a page run when its painter pauses or its jobs have news, and stops overdue and abandoned jobs."""

import asyncio
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from mxcore.ui.runtime import stroke_queue
from mxcore.ui.runtime.visit import Visit, visits
from mxcore.ui.server.socket import Connection, connections

_POLL_SECONDS = 0.05
PAUSE_SECONDS = 0.4
# A run costs as much as dozens of strokes.
PAUSE_IN_A_CROWD_SECONDS = 5.0
SECONDS_BETWEEN_RUNS = 0.25
"""Over all visitors, so that runs never crowd out their strokes."""
ASK_AGAIN_AFTER_SECONDS = 3.0
# Long enough for a dropped connection to come back.
ABANDONED_AFTER_SECONDS = 15


@dataclass
class _Watched:
    seen_at: float
    runs: int
    asked_at: float = -float("inf")
    answered: bool = True


class Watcher:
    def __init__(self) -> None:
        self._watched: WeakKeyDictionary[Visit, _Watched] = WeakKeyDictionary()
        self._asked_at = -float("inf")

    async def watch(self) -> None:
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            everyone = [visit for reference in visits.valuerefs() if (visit := reference())]
            self.look(time.monotonic(), everyone, connections)
            del everyone  # or a visit would outlast its session

    def look(self, now: float, everyone: Iterable[Visit], connected: Mapping[str, Connection]) -> None:
        due = []
        for visit in everyone:
            watched = self._watched.setdefault(visit, _Watched(now, visit.runs))
            connection = connected.get(visit.token)
            if visit.runs != watched.runs:
                watched.seen_at, watched.runs, watched.answered = now, visit.runs, True
            if connection or visit.turn.locked():
                watched.seen_at = now
            if now - watched.seen_at > ABANDONED_AFTER_SECONDS:
                visit.jobs.abandon()
            for job in list(visit.jobs.by_slot.values()):
                job.stop_if_overdue()
            if connection and _is_due(connection, watched, now):
                due.append((watched, connection))
        if due and now - self._asked_at >= SECONDS_BETWEEN_RUNS:
            watched, connection = min(due, key=lambda each: each[0].asked_at)
            self._asked_at = watched.asked_at = now
            watched.answered = False
            connection.ask_for_run()


def _is_due(connection: Connection, watched: _Watched, now: float) -> bool:
    visit = connection.visit
    pause = PAUSE_IN_A_CROWD_SECONDS if stroke_queue.shared.crowded else PAUSE_SECONDS
    return (
        now - connection.painted_at >= pause
        and (watched.answered or now - watched.asked_at >= ASK_AGAIN_AFTER_SECONDS)
        and not visit.turn.locked()
        and (visit.is_new(visit.strokes) or visit.jobs.has_news())
    )
