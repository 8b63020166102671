"""Whether a cycle is legal, and how the shared lines must be set for it. The compilers ask here."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from mxcore.crossbar.lattice import Barrier, Occupancy, Site, neighbour
from mxcore.crossbar.operations import Cycle, Pulse, Shuttle, SqSwap

RULES = {
    "R1": "A pulse has its cycle to itself.",
    "R2": "Shuttles go to empty dots, √SWAP joins vertical neighbours, and no dot is used twice.",
    "R3": "No second barrier is open beside a dot in use.",
    "R4": "An open barrier joins no two qubits, except for their √SWAP.",
    "R5": "The voltages of the diagonal lines can be put in order.",
    "R6": "Shuttles across one barrier share its timing, and so their rz angle.",
}
_PHASE_TOLERANCE = 1e-9


class Violation(NamedTuple):
    rule: str
    reason: str
    sites: tuple[Site, ...] = ()
    """Where to look."""


class Pair(NamedTuple):
    """The two dots that a shuttle or a √SWAP owns, and the barrier that it opens between them."""

    operation: Shuttle | SqSwap
    origin: Site
    other: Site
    barrier: Barrier


Demand: TypeAlias = tuple[int, str, Site]
"""(k, relation, site): the qubit on that site needs QL k to be below, level with or above QL k + 1."""


def first_violation(layout: Occupancy, cycle: Cycle) -> Violation | None:
    """The first rule that the cycle breaks, with the qubits where `layout` has them."""
    if len(cycle) > 1 and any(isinstance(operation, Pulse) for operation in cycle):
        return Violation("R1", "A pulse cannot share its cycle.")
    pairs = active_pairs(layout, cycle)
    for rule in (_dots_are_free, _barriers_are_apart, _no_stray_contact, _voltages_agree, _timings_agree):
        if violation := rule(layout, pairs):
            return violation
    return None


def active_pairs(layout: Occupancy, cycle: Cycle) -> list[Pair]:
    pairs = []
    for operation in cycle:
        if isinstance(operation, Pulse):
            continue
        a = layout.sites[operation[0]]
        if isinstance(operation, Shuttle):
            b = neighbour(a, operation.direction)
        else:
            b = layout.sites[operation.second]
        barrier = ("CL", min(a[0], b[0])) if a[1] == b[1] else ("RL", min(a[1], b[1]))
        pairs.append(Pair(operation, a, b, barrier))
    return pairs


def open_barriers(layout: Occupancy, pairs: list[Pair]) -> list[Barrier]:
    """In order of first use. A move over the rim opens none."""
    facing = layout.lattice.facing
    return list({pair.barrier: None for pair in pairs if pair.barrier in facing})


def demands(layout: Occupancy, pairs: list[Pair]) -> Iterator[Demand]:
    """A qubit stays on, or moves to, the dot whose diagonal line is higher; a √SWAP needs them level."""
    active, occupant = {pair.origin: pair for pair in pairs}, layout.occupant
    for barrier in open_barriers(layout, pairs):
        for k, lower, upper in layout.lattice.facing[barrier]:
            if pair := active.get(lower) or active.get(upper):
                level = isinstance(pair.operation, SqSwap)
                yield k, "=" if level else ">" if pair.other == lower else "<", pair.origin
            elif lower in occupant:
                yield k, ">", lower
            elif upper in occupant:
                yield k, "<", upper


def _dots_are_free(layout: Occupancy, pairs: list[Pair]) -> Violation | None:
    used: set[Site] = set()
    for operation, a, b, _ in pairs:
        if isinstance(operation, SqSwap):
            if a[0] != b[0] or abs(a[1] - b[1]) != 1:
                names = f"q{operation.first} and q{operation.second}"
                return Violation("R2", f"{names} are not one row apart in one column.", (a, b))
        elif b not in layout.lattice:
            return Violation("R2", f"q{operation.qubit} would leave the lattice.", (a,))
        elif b in layout.occupant:
            return Violation("R2", f"q{operation.qubit} would run into q{layout.occupant[b]}.", (a, b))
        for site in (a, b):
            if site in used:
                return Violation("R2", f"Two operations use the dot at {site}.", (site,))
            used.add(site)
    return None


def _barriers_are_apart(layout: Occupancy, pairs: list[Pair]) -> Violation | None:
    opened = {pair.barrier for pair in pairs}
    if len(opened) == 1:
        return None
    for _, a, b, own in pairs:
        for x, y in (a, b):
            for other in (("CL", x - 1), ("CL", x), ("RL", y - 1), ("RL", y)):
                if other in opened and other != own:
                    reason = f"q{layout.occupant[a]} uses {_name(own)}, but {_name(other)} is open beside it."
                    return Violation("R3", reason, (a, b))
    return None


def _no_stray_contact(layout: Occupancy, pairs: list[Pair]) -> Violation | None:
    occupant = layout.occupant
    for barrier in open_barriers(layout, pairs):
        for _, a, b in layout.lattice.facing[barrier]:
            if a in occupant and b in occupant and not any({p.origin, p.other} == {a, b} for p in pairs):
                reason = f"Opening {_name(barrier)} would let q{occupant[a]} and q{occupant[b]} interact."
                return Violation("R4", reason, (a, b))
    return None


def _voltages_agree(layout: Occupancy, pairs: list[Pair]) -> Violation | None:
    """Only neighbouring lines are ever compared, so an order exists unless two demands on one k differ."""
    if len({pair.barrier for pair in pairs}) < 2:
        return None  # one barrier meets each k once
    earliest: dict[int, Demand] = {}
    for demand in demands(layout, pairs):
        earlier = earliest.setdefault(demand[0], demand)
        if earlier[1] != demand[1]:
            needs = [
                f"q{layout.occupant[at]} needs QL {k} {sign} QL {k + 1}" for k, sign, at in (earlier, demand)
            ]
            return Violation("R5", "{}, but {}.".format(*needs).replace("-", "−"), (earlier[2], demand[2]))
    return None


def _timings_agree(layout: Occupancy, pairs: list[Pair]) -> Violation | None:
    earliest: dict[Barrier, tuple[Shuttle, Site]] = {}
    for operation, site, _, barrier in pairs:
        if isinstance(operation, Shuttle):
            if operation.phase and barrier[0] == "RL":
                return Violation(
                    "R6", f"q{operation.qubit} stays in its column, so it gains no phase.", (site,)
                )
            earlier, earlier_site = earliest.setdefault(barrier, (operation, site))
            if earlier_site != site and not abs(earlier.phase - operation.phase) <= _PHASE_TOLERANCE:
                reason = (
                    f"q{earlier.qubit} and q{operation.qubit} need different timings of {_name(barrier)}."
                )
                return Violation("R6", reason, (earlier_site, site))
    return None


def _name(barrier: Barrier) -> str:
    return "{} {}".format(*barrier)
