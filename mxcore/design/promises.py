"""A wiring that an answer promised under other figures. A search with those figures starts from it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from mxcore.circuits.circuit import Circuit
from mxcore.compiling import cache
from mxcore.design.requirements import Requirements, Start
from mxcore.wiring.setup import FIGURES

MOST_PROMISES = 4
Figures = tuple[float, ...]


class Need(BaseModel):
    """The budget or a figure of the setup, which for one by stage has five values."""

    model_config = ConfigDict(frozen=True)
    name: Annotated[str, Field(max_length=40)]
    limit: Annotated[Figures, Field(max_length=5)]
    at_least: bool

    @classmethod
    def of(cls, name: str, value: Any, asked: Requirements) -> Need:
        return cls(name=name, limit=_listed(value), at_least=_listed(value) > _figure(asked, name))

    def is_met(self, asked: Requirements) -> bool:
        given = _figure(asked, self.name)
        # A figure that is typed as it was printed may differ in its last bit.
        return len(given) == len(self.limit) and all(
            value >= limit * (1 - 1e-9) if self.at_least else value <= limit * (1 + 1e-9)
            for value, limit in zip(given, self.limit, strict=True)
        )


class Promise(BaseModel):
    model_config = ConfigDict(frozen=True)
    switches: tuple[tuple[int, ...], ...]
    """The qubits of each line that has more than one."""
    tones: Annotated[int, Field(ge=1)]
    needs: Annotated[tuple[Need, ...], Field(max_length=10)]


def starts_for(asked: Requirements, promises: Sequence[Promise]) -> tuple[Start, ...]:
    """The wirings whose figures `asked` now has."""
    due = (each for each in promises if all(need.is_met(asked) for need in each.needs))
    return tuple(Start(promise.switches, promise.tones) for promise in due)


def with_promise(promises: Sequence[Promise], promise: Promise | None) -> tuple[Promise, ...]:
    if promise is None or promise in promises:
        return tuple(promises)
    return (*promises, promise)[-MOST_PROMISES:]


_STORED = TypeAdapter(tuple[Promise, ...])


def recall(circuits: Sequence[Circuit], asked: Requirements) -> tuple[Promise, ...]:
    """From the disk cache, which is all that one command shares with the next."""
    with suppress(ValidationError):
        return _STORED.validate_json(cache.fetch_text(_key(circuits, asked)))
    return ()


def keep(circuits: Sequence[Circuit], asked: Requirements, promise: Promise | None) -> None:
    if (promises := with_promise(earlier := recall(circuits, asked), promise)) != earlier:
        cache.store_text(_key(circuits, asked), _STORED.dump_json(promises).decode())


def _key(circuits: Sequence[Circuit], asked: Requirements) -> str:
    workload = [(circuit.name, len(circuit)) for circuit in circuits]
    unchanged = asked._replace(budget=1, setup=None, starts=())
    return cache.cache_key("promises", circuits[0].device.routing_key, workload, unchanged)


def _figure(asked: Requirements, name: str) -> Figures:
    """Empty for what a link or a file has made up."""
    if name == "budget":
        return (asked.budget,)
    return _listed(asked.setup.figure(name)) if asked.setup and name in FIGURES else ()


def _listed(value: Any) -> Figures:
    return value if isinstance(value, tuple) else (value,) if isinstance(value, int | float) else ()
