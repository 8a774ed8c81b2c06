"""An input's label, unit, bounds and help, declared once for widgets, messages and the reference."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, get_args

from pydantic import Field, PrivateAttr, ValidationInfo, ValidatorFunctionWrapHandler, field_validator
from pydantic.fields import FieldInfo

from mooring_core.study.distributions import SHAPE_LIMITS, Distribution
from mooring_core.study.errors import shown, written_out
from mooring_core.study.frozen import Frozen
from mooring_core.wording import significant

MONEY = "M{currency}"
MAX_COST = 1e9
AUTO = "auto"  # in place of a value: the key follows others


@dataclass(frozen=True)
class Input:
    """Bounds hold for a number, for each number of a list, and for a distribution's mean."""

    label: str
    unit: str
    help: str
    low: float = -math.inf
    high: float = math.inf
    most: int = 1000  # characters of a text, or entries of a list or table
    follows: str = ""  # what it follows unless it is set, in words; `following` has the rule

    def unit_in(self, currency: str) -> str:
        return self.unit.format(currency=currency)

    def check(self, value: Any) -> None:
        if isinstance(value, str | tuple | dict) and len(value) > self.most:
            what = "characters" if isinstance(value, str) else "entries"
            raise ValueError(f"has {len(value):,} {what}; the limit is {self.most:,}.")
        if isinstance(value, tuple):
            for item in value:
                self.check(item)
        elif isinstance(value, Distribution):
            mean, sd = value.law.moments()
            self._check_number(significant(mean, 12), "its mean ")  # a mean at the limit comes back a hair off
            widest = SHAPE_LIMITS["cov"][1]
            if self.low >= 0 and sd > widest * mean * (1 + 1e-9):
                spread = written_out(significant(sd, 6))
                raise ValueError(f"its standard deviation, {spread}, is over {widest:g} times its mean.")
        elif isinstance(value, int | float):
            self._check_number(value, "")

    def _check_number(self, value: float, subject: str) -> None:
        if not self.low <= value <= self.high:
            unit = f" {self.unit}" if self.unit and "{" not in self.unit else ""
            low, high, given = map(written_out, (self.low, self.high, value))
            raise ValueError(f"{subject}must be between {low} and {high}{unit}, not {given}.")


def entry(
    default: Any,
    label: str,
    unit: str,
    help: str,
    low: float = -math.inf,
    high: float = math.inf,
    most: int = 1000,
    follows: str = "",
) -> Any:
    """A field of a section. A default of `...` makes it required."""
    field: Any = Field(default)
    field.metadata.append(Input(label, unit, help, low, high, most, follows))
    return field


def cost(default: float | str, label: str, help: str, follows: str = "") -> Any:
    """A field in millions of the study's currency."""
    return entry(default, label, MONEY, help, 0, MAX_COST, follows=follows)


def several(value: Any, count: int, what: str = "") -> Any:
    """For a list of one length, which pydantic would complain of in its own words."""
    if not isinstance(value, list | tuple) or len(value) != count:
        raise ValueError(f"must be {what or f'a list of {count} numbers'}, not {shown(value)}.")
    return value


def pair(value: Any, of: str) -> Any:
    return several(value, 2, f"two {of}")


def rows_of(rows: Any, width: int) -> Any:
    return [several(row, width, f"rows of {width} numbers") for row in rows]


def input_of(field: FieldInfo) -> Input | None:
    return next((item for item in field.metadata if isinstance(item, Input)), None)


def _takes_auto(annotation: Any) -> bool:
    """As text, or as one of its choices."""
    return annotation in (str, str | None) or AUTO in get_args(annotation)


class Section(Frozen):
    """A table whose fields are declared with `entry`. A key that follows holds AUTO until its study fills it in."""

    declared: ClassVar[dict[str, Input]] = {}
    _following: tuple[str, ...] | None = PrivateAttr(None)  # once its study has filled them in

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        cls.declared = {name: found for name, field in cls.model_fields.items() if (found := input_of(field))}

    @field_validator("*", mode="wrap")
    @classmethod
    def _within_bounds(cls, value: Any, check: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        declared = cls.declared.get(name := str(info.field_name))
        if isinstance(value, str) and value == AUTO and not _takes_auto(cls.model_fields[name].annotation):
            if declared and declared.follows:
                return AUTO
            raise ValueError(f'follows no other input, so it cannot be "{AUTO}". Give it a value.')
        value = check(value)
        if declared:
            declared.check(value)
        return value

    @property
    def following(self) -> tuple[str, ...]:
        """The names of the keys that are not set."""
        known = (self.__pydantic_private__ or {}).get("_following")  # as an attribute it takes ten times as long
        if known is not None:
            return known
        return tuple(
            name for name, declared in self.declared.items() if declared.follows and getattr(self, name) == AUTO
        )

    def stated(self) -> dict[str, Any]:
        """As plain tables, with AUTO for each key that follows."""
        return self.model_dump() | dict.fromkeys(self.following, AUTO)
