"""Arguments that the commands share."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from mooring_core.study import Study

StudyArgument = Annotated[
    str | None,
    typer.Argument(metavar="[STUDY]", help="A study file or a preset's name. Without one, the default study."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change an input, such as chain.diameter_mm=120. Repeatable."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]


def study_from(source: str | None, settings: list[str] | None) -> "Study":
    from mooring_core.study import load_study
    from mooring_core.study.keys import parse_setting

    values: dict[str, object] = {}
    for key, value in map(parse_setting, settings or []):
        values.pop(key, None)  # a repeated key takes effect in its last place
        values[key] = value
    return load_study(source, values)
