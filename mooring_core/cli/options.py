"""Arguments that the commands share."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

if TYPE_CHECKING:
    from mooring_core.study import Study

T = TypeVar("T")

StudyArgument = Annotated[
    str | None,
    typer.Argument(metavar="[STUDY]", help="A study file or a preset's name. Without one, the default study."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change an input, such as chain.diameter_mm=120. Repeatable."),
]
StudyOutput = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write the study, with what was read, to this file.")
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


def by_suffix(path: Path, choices: Mapping[str, T]) -> T:
    """What a file's ending asks for."""
    from mooring_core.study import StudyError
    from mooring_core.wording import listed

    if path.suffix.lower() not in choices:
        raise StudyError(f"{path}: the name must end in {listed(choices, 'or')}.")
    return choices[path.suffix.lower()]


def with_table(study: "Study", path: Path | None, read: Callable[[bytes, str, "Study"], dict[str, Any]]) -> "Study":
    """The study with what a reader makes of a table, if one was given."""
    from mooring_core.readers.tables import MAX_TABLE_BYTES
    from mooring_core.study.files import read_file

    return study.with_values(read(read_file(path, MAX_TABLE_BYTES), str(path), study)) if path else study
