"""The table of keys in docs/study-keys.md. `make docs` writes it, and a test keeps it current."""

import math
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic_core import PydanticUndefined

from mooring_core.study.inputs import Input, input_of
from mooring_core.study.labels import section_in
from mooring_core.study.schema import Study
from mooring_core.study.writing import toml_value

_HEAD = """# Study keys

Generated from the schema by `make docs`. [The study file](study.md) explains the format.
Limits on a distribution hold for its mean. A key that follows others has the default `"auto"`.
"""


def _limits(annotation: Any, declared: Input) -> str:
    annotation = get_args(annotation)[0] if type(None) in get_args(annotation) else annotation
    if get_origin(annotation) is Literal:
        return ", ".join(f"`{choice}`" for choice in get_args(annotation))
    limits = [f"{declared.low:g} to {declared.high:g}"] if math.isfinite(declared.low) else []
    if declared.most != Input.most:
        limits.append(f"at most {declared.most} {'characters' if annotation is str else 'entries'}")
    return "; ".join(limits)


def _tables(section: type[BaseModel], path: str) -> Iterator[str]:
    yield f"\n## {f'`{path[:-1]}`' if path else 'Top level'}\n"
    yield "| Key | Meaning | Unit | Default | Limits |\n|---|---|---|---|---|"
    nested = []
    for name, field in section.model_fields.items():
        inner = section_in(field.annotation)
        if inner:
            suffix = {"dict": ".NAME", "tuple": "[]"}.get(getattr(get_origin(field.annotation), "__name__", ""), "")
            nested.append((inner, f"{path}{name}{suffix}."))
        if declared := input_of(field):
            plain = not inner and field.default not in (None, PydanticUndefined)
            default = f"`{toml_value(field.default)}`" if plain else ""
            default = f"follows {declared.follows}" if declared.follows else default
            cells = [f"`{name}`", declared.help, declared.unit_in("NOK"), default, _limits(field.annotation, declared)]
            yield f"| {' | '.join(cells)} |"
    for inner, inner_path in nested:
        yield from _tables(inner, inner_path)


def reference_page() -> str:
    return _HEAD + "\n".join(_tables(Study, "")) + "\n"


if __name__ == "__main__":
    print(reference_page(), end="")
