"""The parts of a vendor's JSON that we read, checked for their types."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from mxcore.errors import InputError, quoted
from mxcore.hardware.qubit_labels import qubit_number


def _ends(key: Any) -> list[str]:
    if len(ends := str(key).split("-")) != 2:
        raise InputError(f"{quoted(key)} is not a pair of qubits, such as 0-1.")
    return ends


Qubit = Annotated[int, BeforeValidator(qubit_number)]
Link = Annotated[tuple[Qubit, Qubit], BeforeValidator(_ends)]
"""A key such as "0-1"."""
Count = Annotated[int, Field(gt=0, lt=10**9)]


class Record(BaseModel):
    """Keys that are not declared are kept only to be named, and null counts as left out."""

    model_config = ConfigDict(allow_inf_nan=False, extra="allow")

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, value: Any) -> Any:
        return (
            {key: each for key, each in value.items() if each is not None}
            if isinstance(value, dict)
            else value
        )

    def unread(self, parent: str = "") -> Iterator[str]:
        """The keys that are not declared, each after the name of the field that holds it."""
        yield from (parent + key for key in self.model_extra or ())
        for name, declared in type(self).model_fields.items():
            if name in self.model_fields_set:
                for record in _records(getattr(self, name)):
                    yield from record.unread(f"{declared.alias or name}/")

    @classmethod
    def read(cls, document: Any) -> Self:
        try:
            return cls.model_validate(document)
        except ValidationError as error:
            first = error.errors()[0]
            place = quoted("/".join(map(str, first["loc"])), 100)
            if first["type"] == "missing":
                raise InputError(f"{place} is missing.") from None
            cause = first.get("ctx", {}).get("error") or f"{quoted(first['input'])} cannot stand here."
            raise InputError(f"At {place}, {cause}") from None


def _records(value: Any) -> Iterator[Record]:
    if isinstance(value, Record):
        yield value
    elif isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _records(each)
