"""The manual's figures on the surface code: speed, cycle times, errors and the law's reach."""

import time
from collections.abc import Iterable
from itertools import product

from benchmarks.common import print_table
from mxcore.qec.cycle import Cycle
from mxcore.qec.groupings import code_grouping
from mxcore.qec.layout import code_layout
from mxcore.qec.names import DECODERS, NOISE_MODELS
from mxcore.qec.noise import MemoryNoise
from mxcore.qec.rounds import unrolled
from mxcore.qec.sampling import Sampler, SamplingEffort
from mxcore.qec.scaling import SampledError, suppression
from mxcore.qec.setup import MemorySetup
from mxcore.qec.survey import SURVEY_EFFORT, run_survey
from mxcore.qec.willow_records import WILLOW_RECORDS
from mxcore.scheduling.serialize import serialize
from mxcore.wiring.setup import Setup
from mxcore.workers import shared_pool

DEFAULTS = MemorySetup()


def cycle_of(distance: int, k: int, setup: MemorySetup = DEFAULTS) -> Cycle:
    layout = code_layout(distance)
    return setup.cycle(layout, code_grouping(layout, k, "trivial", setup))


def sampler(effort: SamplingEffort) -> Sampler:
    return Sampler(effort, pool=shared_pool(background=False))


def cycle_row(distance: int, k: int) -> list[object]:
    """The baseline is the slope between two long runs of the scheduler, of 2d and 4d rounds."""
    cycle_of(distance, k)
    began = time.process_time()
    cycle = cycle_of(distance, k)
    folded = time.process_time()
    runs = [unrolled(cycle.layout, cycle.table, n * distance, 0) for n in (2, 4)]
    short, long = (serialize(run, cycle.grouping).serialized_ns for run in runs)
    ratio = (folded - began) / (time.process_time() - folded)
    lockstep = cycle_of(distance, k, MemorySetup(lockstep=True))
    times = cycle.cycle_ns, cycle.bound_ns, (long - short) / (2 * distance), lockstep.cycle_ns
    return [distance, k, *(f"{ns:,.0f}" for ns in times), f"{1000 * (folded - began):.0f} ms", f"{ratio:.2f}"]


def errors() -> None:
    rows, unshared = [], []
    for distance, k, rounds in ((3, 1, 9), (5, 1, 15), (7, 1, 21), (7, 1, 63), (7, 25, 21), (7, 97, 21)):
        cycle = cycle_of(distance, k)
        error = sampler(SamplingEffort(failures=3000)).sample(cycle, DEFAULTS, rounds).error
        rows.append([distance, k, rounds, f"{cycle.cycle_ns:,.0f}", error, error.explanation])
        if k == 1 and rounds == 3 * distance:
            unshared.append(SampledError(distance, cycle.cycle_ns, error))
    print_table(["d", "k", "Rounds", "Cycle, ns", "Error per round", ""], rows)
    if factor := suppression(unshared):
        print(f"Λ at k = 1: {factor.value:.2f} ({factor.low:.2f} to {factor.high:.2f})\n")


def beside_willow() -> None:
    rows = []
    for model, decoder in product(NOISE_MODELS, DECODERS):
        setup = MemorySetup(noise=MemoryNoise(model=model), decoder=decoder)
        sample, records = sampler(SamplingEffort(failures=3000)).sample, WILLOW_RECORDS[decoder]
        errors = {distance: sample(cycle_of(distance, 1), setup).error for distance in records}
        rows.append(
            [model, decoder, *(f"{each} ({each.value / records[d]:.2f})" for d, each in errors.items())]
        )
    print_table(["Noise", "Decoder", "d = 3 (÷ Willow's)", "d = 5", "d = 7"], rows)


def extrapolation(setup: MemorySetup, codes: Iterable[tuple[int, int]]) -> None:
    survey = run_survey(setup, "trivial", sampler(SURVEY_EFFORT))
    rows = []
    for distance, k in codes:
        cycle = cycle_of(distance, k)
        fitted = survey.fitted(cycle)
        assert fitted
        sampled = sampler(SamplingEffort(failures=150)).sample(cycle, setup).error
        rows.append([distance, k, f"{fitted} ({fitted.explanation})", f"{sampled} ({sampled.explanation})"])
    print_table(["d", "k", "From the law", "Sampled"], rows)


def leakage() -> None:
    """Against isolation and k, with resonant line-mates and with a frequency plan."""
    setups = {f"{db} dB": Setup(isolation_db=db) for db in (30, 40, 50)}
    setups["30 dB, planned"] = Setup(plan_from_ghz=4, plan_to_ghz=6)
    sample = sampler(SamplingEffort(failures=2000)).sample

    def row(k: int) -> list[object]:
        cycle = cycle_of(7, k)
        errors = (sample(cycle, MemorySetup(hardware=setup)).error for setup in (None, *setups.values()))
        return [cycle.grouping.k, f"{cycle.cycle_ns:,.0f}", *errors]

    print_table(["k, at d = 7", "Cycle, ns", "Perfect", *setups], map(row, (1, 4, 8, 17)))


def main() -> None:
    heads = ["d", "k", "Cycle, ns", "Lower bound", "Long run", "Lockstep", "CPU time", "÷ long run's"]
    cases = ((7, 1), (7, 8), (7, 14), (7, 25), (7, 97), (25, 8), (25, 16), (25, 32), (25, 1249))
    print_table(heads, [cycle_row(distance, k) for distance, k in cases])
    errors()
    beside_willow()
    leakage()
    extrapolation(DEFAULTS, ((11, 1), (13, 34), (15, 30), (19, 41)))
    extrapolation(MemorySetup(hardware=Setup(isolation_db=40)), ((11, 8), (11, 31), (13, 22)))


if __name__ == "__main__":
    main()
