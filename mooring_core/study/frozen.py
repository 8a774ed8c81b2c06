"""What every table of a study shares: it is frozen, and it knows its keys."""

from typing import Annotated, Any

from pydantic import AllowInfNan, BaseModel, BeforeValidator, ConfigDict, Strict, model_validator

from mooring_core.study.errors import KeyProblem, suggestion


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


Number = Annotated[float, Strict(), AllowInfNan(False)]
Count = Annotated[int, Strict(), BeforeValidator(_whole)]


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            for key in data:
                if key not in cls.model_fields:
                    raise KeyProblem(str(key), f"unknown key. {suggestion(str(key), cls.model_fields)}")
        return data
