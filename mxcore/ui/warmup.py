"""Pay for compiling kernels and examples ahead of the first visitor: `python -m mxcore.ui.warmup`."""

from mxcore.circuits.compiling import compile_circuit
from mxcore.scheduling.warmup import warm_up
from mxcore.ui import gallery
from mxcore.ui.scenario import opening_example


def warm_server() -> None:
    """Load into a starting server what its first page needs."""
    warm_up()


def warm_disk() -> None:
    """Fill the caches on disk, once, at set-up."""
    warm_up()
    for scenario in (opening_example(), *map(gallery.scenario, gallery.examples())):
        compile_circuit(scenario.source(), scenario.device(), scenario.circuit.seed)


if __name__ == "__main__":
    warm_disk()
