"""One plain message for bad input."""

import difflib
from collections.abc import Iterable
from decimal import Decimal

from pydantic import ValidationError

from mooring_core.wording import listed

_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "string_type": "text in quotes",
    "bool_type": "true or false",
    "tuple_type": "a list in square brackets",
    "dict_type": "a table",
    "model_type": "a table",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class StudyError(ValueError):
    """Bad input. The message names the key, file or row at fault."""


class KeyProblem(ValueError):
    """Raised in a validator to blame one key of the table being checked."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def suggestion(word: str, known: Iterable[str]) -> str:
    """The nearest known word as a question, or else the choices."""
    by_lower = {name.lower(): name for name in known}
    near = difflib.get_close_matches(word.lower(), by_lower, n=1)
    near = near or [name for name in by_lower if word and name.startswith(word.lower())]
    if near:
        return f"Did you mean {by_lower[near[0]]}?"
    names = list(by_lower.values())
    return f"Choose from {listed(names if len(names) <= 20 else [*names[:6], 'the like'], 'or')}."


def shown(value: object) -> str:
    """A user's value, short enough to quote."""
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def written_out(value: float) -> str:
    """A limit, or the number that broke it: '0.001', '1,000,000', '10⁻¹²', '2.5 × 10¹⁵'."""
    number = Decimal(value if isinstance(value, int) else f"{value:.12g}").normalize()
    if not number.is_finite() or -4 <= (power := number.adjusted()) < 12:
        return f"{number:,f}"
    factor = f"{float(abs(number).scaleb(-power)):.12g} × ".removeprefix("1 × ")
    return f"{'-' * (number < 0)}{factor}10{str(power).translate(_RAISED)}"


def explain(error: ValidationError) -> StudyError:
    """The first of pydantic's complaints, led by its dotted key."""
    first = error.errors()[0]
    path = list(first["loc"])
    context = first.get("ctx", {})
    if "error" in context:
        message = str(context["error"])
        if isinstance(context["error"], KeyProblem):
            path.append(context["error"].key)
    elif first["type"] == "literal_error":
        message = f"must be {context['expected']}, not {shown(first['input'])}."
    elif first["type"] in _EXPECTED:
        message = f"must be {_EXPECTED[first['type']]}, not {shown(first['input'])}."
    elif first["type"] == "missing":
        message = "is missing."
    else:
        message = f"{first['msg']}."
    item = "row" if path[:2] == ["service", "log"] else "entry"
    key = "".join(f" ({item} {part + 1})" if isinstance(part, int) else f".{part}" for part in path)
    return StudyError(f"{key[1:]}: {message}" if key else message)
