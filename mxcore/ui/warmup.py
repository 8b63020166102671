"""Pay for kernels and examples ahead of the first visitor. At set-up: `python -m mxcore.ui.warmup`."""

from mxcore.circuits.circuit import Circuit
from mxcore.compiling.compile import compile_circuit
from mxcore.compiling.warmup import warm_up as warm_compiler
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
from mxcore.ui.scenario import opening_example
from mxcore.wiring.hardware_bill import hardware_bill
from mxcore.wiring.setup import Setup
from mxcore.workers import shared_pool


def _warm_kernels(circuit: Circuit) -> None:
    warm_schedulers()
    warm_pool()
    make_grouping(circuit.device, 4, "optimized", circuits=[circuit], effort=0.02)
    hardware_bill(serialize(circuit, strategy_grouping(circuit.device, 4))).to_dict()
    layout = code_layout(3)
    cycle = MemorySetup().cycle(layout, strategy_grouping(layout.device, layout.device.num_qubits))
    stray_noise(cycle, Setup())


def warm_server() -> None:
    """Load into a starting server what its first page, and the first change of circuit, need."""
    opening = opening_example()
    circuit = compile_capped(opening.source(), opening.device(), opening.circuit.seed, background=False)
    breakdown_chart(serialize(circuit, opening.grouping())).figure.to_json()
    packed_plotly()
    _warm_kernels(circuit)
    shared_pool(background=False).run(exec, "import mqt.bench, mxcore.compiling.transpiling")
    shared_pool(background=True).run(warm_compiler)


def warm_disk() -> None:
    opening = opening_example()
    routings = [compile_circuit(opening.source(), opening.device(), seed) for seed in range(SEEDS)]
    _warm_kernels(routings[0])
    warm_compiler()
    for example in (opening, *map(examples.scenario, examples.listed())):
        wiring = example.wiring()
        options = {"compiler": "mxcore", **wiring._asdict()} if wiring else {}
        compile_circuit(example.source(), example.device(), example.circuit.seed, **options)


if __name__ == "__main__":
    print("Compiling the kernels and the opening examples. This happens once, and takes a few minutes.")
    warm_disk()
