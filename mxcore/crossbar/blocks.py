"""Short runs of cycles that start and end with every qubit on a home site."""

from functools import cache

from mxcore.crossbar.lattice import Occupancy, Site
from mxcore.crossbar.operations import OPPOSITE, Cycle, Shuttle, SqSwap

# A long schedule repeats the same few shuttles, so each is stored once.
_shuttle = cache(Shuttle)


def diagonal_step(
    layout: Occupancy, qubit: int, target: Site, sideways_first: bool = True
) -> tuple[Cycle, Cycle]:
    """Two shuttles, trading places with whoever is on `target`."""
    (x, y), other = layout.sites[qubit], layout.occupant.get(target)

    def move(way: str) -> Cycle:
        return (
            (_shuttle(qubit, way),)
            if other is None
            else (_shuttle(qubit, way), _shuttle(other, OPPOSITE[way]))
        )

    across, along = move("right" if target[0] > x else "left"), move("up" if target[1] > y else "down")
    return (across, along) if sideways_first else (along, across)


def visit(
    layout: Occupancy, traveller: int, host: int, before: float = 0.0, after: float = 0.0
) -> tuple[Cycle, Cycle, Cycle]:
    """A √SWAP of diagonal neighbours. The traveller gains the rz angles `before` and `after` it."""
    way = "right" if layout.sites[host][0] > layout.sites[traveller][0] else "left"
    return (
        (Shuttle(traveller, way, before),),
        (SqSwap(traveller, host),),
        (Shuttle(traveller, OPPOSITE[way], after),),
    )


def side_of(layout: Occupancy, qubit: int) -> str:
    """The way that a qubit steps aside. Columns pair up, so that each pair needs one barrier."""
    x = layout.sites[qubit][0]
    return "right" if x % 2 == 0 and x + 1 < layout.lattice.side else "left"


def step_aside(layout: Occupancy, qubits: list[int], phase: float = 0.0) -> tuple[Cycle, Cycle]:
    """Out and back, which is rz(phase) on each of the qubits."""
    ways = [(qubit, side_of(layout, qubit)) for qubit in qubits]
    return (
        tuple(_shuttle(qubit, way) for qubit, way in ways),
        tuple(Shuttle(qubit, OPPOSITE[way], phase) for qubit, way in ways),
    )
