"""Pay for kernels and examples ahead of the first visitor. At set-up: `python -m mxcore.ui.warmup`."""

from collections.abc import Callable
from functools import cache, partial

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

from mxcore.circuits.circuit import Circuit
from mxcore.compiling.compile import compile_circuit
from mxcore.compiling.warmup import warm_up as warm_compiler
from mxcore.design.finding import find_design
from mxcore.design.groupings import make_grouping
from mxcore.hardware.strategies import strategy_grouping
from mxcore.plots.overhead import breakdown_chart
from mxcore.pool.warmup import warm_up as warm_pool
from mxcore.qec.layout import code_layout
from mxcore.qec.leaking import stray_noise
from mxcore.qec.setup import MemorySetup
from mxcore.scheduling.serialize import serialize
from mxcore.scheduling.warmup import warm_up as warm_schedulers
from mxcore.ui import examples
from mxcore.ui.pages.paint.results import SEEDS
from mxcore.ui.runtime.compiled import compile_capped
from mxcore.ui.runtime.static_files import packed_plotly
from mxcore.ui.scenario import Scenario, opening_example
from mxcore.wiring.hardware_bill import hardware_bill
from mxcore.wiring.setup import Setup
from mxcore.workers import shared_pool

Steps = dict[str, Callable[[], object]]


def _kernel_steps(circuit: Callable[[], Circuit]) -> Steps:
    def search() -> None:
        make_grouping(circuit().device, 4, "optimized", circuits=[circuit()], effort=0.02)

    def leakage() -> None:
        hardware_bill(serialize(circuit(), strategy_grouping(circuit().device, 4))).to_dict()
        find_design(circuit().device, [circuit()], 2, setup=Setup(), scheduler="fast", effort=0)
        layout = code_layout(3)
        cycle = MemorySetup().cycle(layout, strategy_grouping(layout.device, layout.device.num_qubits))
        stray_noise(cycle, Setup())

    return {
        "Building the schedulers": warm_schedulers,
        "Building the channel pool's schedulers": warm_pool,
        "Building the search for a grouping": search,
        "Building the leakage model": leakage,
    }


def warm_server() -> None:
    """Load into a starting server what its first page, and the first change of circuit, need."""
    opening = opening_example()
    circuit = compile_capped(opening.source(), opening.device(), opening.circuit.seed, background=False)
    breakdown_chart(serialize(circuit, opening.grouping())).figure.to_json()
    packed_plotly()
    for step in _kernel_steps(lambda: circuit).values():
        step()
    shared_pool(background=False).run(exec, "import mqt.bench, mxcore.compiling.transpiling")
    shared_pool(background=True).run(warm_compiler)


def _compile_example(example: Scenario) -> Circuit:
    wiring = example.wiring()
    options = {"compiler": "mxcore", **wiring._asdict()} if wiring else {}
    return compile_circuit(example.source(), example.device(), example.circuit.seed, **options)


def _disk_steps() -> Steps:
    opening = opening_example()
    routing = partial(compile_circuit, opening.source(), opening.device())
    gallery = (opening, *map(examples.scenario, examples.listed()))
    return {
        "Routing the opening example": lambda: [routing(seed) for seed in range(SEEDS)],
        **_kernel_steps(cache(routing)),
        "Building the compiler": warm_compiler,
        "Compiling the gallery's examples": lambda: [_compile_example(example) for example in gallery],
    }


def warm_disk() -> None:
    """A line for each step as it begins, and on a terminal a running clock."""
    steps, console = _disk_steps(), Console(highlight=False)
    for number, (name, step) in enumerate(steps.items(), 1):
        console.print(f"  {number} of {len(steps)}: {name}")
        clock = SpinnerColumn(), TimeElapsedColumn()
        with Progress(*clock, console=console, transient=True, disable=not console.is_terminal) as running:
            running.add_task(name)
            step()


if __name__ == "__main__":
    print(
        "Compiling the kernels and the opening examples. This happens once, and takes a few minutes.",
        flush=True,
    )
    warm_disk()
