"""Choose where the qubits start."""

from collections import defaultdict
from math import exp
from random import Random

from mxcore.crossbar.lattice import Lattice, Occupancy, Site, diagonal_distance
from mxcore.crossbar.parallel.optimising import Programme
from mxcore.crossbar.parallel.routing import route

_MOST_TRIES = 6
_WORK = 15_000
"""Tries × interactions × side. A long circuit soon forgets where it started, so it gets fewer tries."""
_MOVES_PER_QUBIT = 100
_FADING = 0.85


def place(programme: Programme, lattice: Lattice) -> tuple[Site, ...]:
    """The start that needs the fewest steps, among annealed ones and their echoes.

    An echo is where the qubits end after routing the circuit forwards and then backwards, as in SABRE.
    """
    rng, ties = Random(0), _ties(programme)
    tries = min(_MOST_TRIES, _WORK // max(1, len(programme.interactions) * lattice.side))
    if not tries:
        return _annealed(ties, lattice, rng)
    backwards = [[run[::-1] for run in reversed(own)] for own in programme.runs]
    steps: dict[tuple[Site, ...], int] = {}
    for _ in range(tries):
        layout = Occupancy(lattice, _annealed(ties, lattice, rng))
        for runs in (programme.runs, backwards, programme.runs):
            start = tuple(layout.sites)
            taken = sum(event.gate is None for event in route(runs, layout))
            if runs is programme.runs:
                if not taken:
                    return start
                steps[start] = taken
    return min(steps, key=steps.__getitem__)


def _ties(programme: Programme) -> list[list[tuple[int, float]]]:
    """Each qubit's partners, weighted by how early and how often they meet."""
    weights: list[dict[int, float]] = [defaultdict(float) for _ in programme.runs]
    met = [0] * len(weights)
    for gate in programme.interactions:
        a, b = gate.qubits
        weight = _FADING ** max(met[a], met[b])
        met[a] += 1
        met[b] += 1
        if weight > 0.05:
            weights[a][b] += weight
            weights[b][a] += weight
    return [list(own.items()) for own in weights]


def _annealed(ties: list[list[tuple[int, float]]], lattice: Lattice, rng: Random) -> tuple[Site, ...]:
    layout = Occupancy(lattice, lattice.homes[: len(ties)])
    sites, tied = layout.sites, [qubit for qubit, own in enumerate(ties) if own]

    def pull(qubit: int | None, site: Site, traded: int | None) -> float:
        own = () if qubit is None else ties[qubit]
        return sum([w * diagonal_distance(site, sites[partner]) for partner, w in own if partner != traded])

    moves = _MOVES_PER_QUBIT * len(tied)
    for move in range(moves):
        qubit = rng.choice(tied)
        x, y = sites[rng.choice(ties[qubit])[0]]
        here, target = sites[qubit], (x + rng.choice((-1, 1)), y + rng.choice((-1, 1)))
        if target not in lattice or target == here:
            continue
        other = layout.occupant.get(target)
        change = pull(qubit, target, other) - pull(qubit, here, other)
        change += pull(other, here, qubit) - pull(other, target, qubit)
        temperature = 1 - move / moves
        if change <= 0 or rng.random() < exp(-change / temperature):
            layout.step(qubit, target)
    return tuple(sites)
