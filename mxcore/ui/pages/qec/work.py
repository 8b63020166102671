"""The page's slow work, as jobs. Stim and PyMatching run in the background workers."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar

from mxcore.errors import Stopped
from mxcore.hardware.grouping import Grouping
from mxcore.qec.best_distance import DistanceChoice, best_distance
from mxcore.qec.cycle import Cycle
from mxcore.qec.groupings import code_grouping
from mxcore.qec.layout import code_layout
from mxcore.qec.sampling import Effort, Sampler
from mxcore.qec.statistics import Tally
from mxcore.qec.survey import SURVEY_EFFORT, Survey, run_survey
from mxcore.ui.pages.qec.settings import QecSettings
from mxcore.ui.runtime import jobs
from mxcore.ui.runtime.jobs import Job
from mxcore.workers import shared_pool

T = TypeVar("T")
RULE, MEMORY, SURVEY, CHOICE = "qec-rule", "qec-memory", "qec-survey", "qec-choice"
# Lets the page draw first, and spares the workers while strokes follow each other.
_PAUSE_S = 0.3
_MEMORY_EFFORT = Effort(outcomes=200_000_000)


def rule(settings: QecSettings) -> Job[Grouping]:
    inputs = code_layout(settings.distance), settings.k, settings.strategy, settings.setup, settings.seed
    return jobs.ensure(RULE, inputs, lambda job: code_grouping(*inputs, job.stop), wait=1)


def memory(settings: QecSettings, cycle: Cycle) -> Job[Tally]:
    def sample(job: Job[Tally]) -> Tally:
        if job.stop.wait(_PAUSE_S):
            raise Stopped
        sampler = _sampler(_MEMORY_EFFORT, settings, job)
        return sampler.sample(cycle, settings.noise, progress=job.report, publish=job.publish)

    return jobs.ensure(MEMORY, (cycle, settings.noise, settings.seed), sample)


def survey(settings: QecSettings) -> Job[Survey]:
    def run(job: Job[Survey]) -> Survey:
        sampler = _sampler(SURVEY_EFFORT, settings, job)
        return run_survey(
            settings.setup, settings.strategy, sampler, progress=job.report, publish=job.publish
        )

    return _shared(SURVEY, (settings.setup, settings.strategy, settings.seed), run)


def choice(settings: QecSettings, surveyed: Survey) -> Job[DistanceChoice]:
    def run(job: Job[DistanceChoice]) -> DistanceChoice:
        return best_distance(surveyed, settings.lines, _sampler(SURVEY_EFFORT, settings, job), job.report)

    return _shared(CHOICE, (surveyed, settings.lines), run)


def _sampler(effort: Effort, settings: QecSettings, job: Job) -> Sampler:
    return Sampler(effort, settings.seed, shared_pool(background=True), job.stop)


def _shared(slot: str, key: Hashable, work: Callable[[Job[T]], T]) -> Job[T]:
    """A job whose finished result serves every visitor with the same settings."""

    def run(job: Job[T]) -> T:
        if shelf := _shelf(slot, key):
            return shelf[0]
        value = work(job)
        if not job.stop.is_set():
            shelf.append(value)
        return value

    return jobs.ensure(slot, key, run, wait=0.05)


@lru_cache(maxsize=24)
def _shelf(slot: str, key: Hashable) -> list[Any]:
    return []
