"""The parts of a vendor's JSON that we read, checked for their types."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from mxcore.errors import InputError, quoted
from mxcore.hardware.qubit_labels import qubit_number

Qubit = Annotated[int, BeforeValidator(qubit_number)]
Count = Annotated[int, Field(gt=0, lt=10**9)]


class Record(BaseModel):
    """Keys that are not declared are passed over, and null counts as left out."""

    model_config = ConfigDict(allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, value: Any) -> Any:
        return (
            {key: each for key, each in value.items() if each is not None}
            if isinstance(value, dict)
            else value
        )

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
