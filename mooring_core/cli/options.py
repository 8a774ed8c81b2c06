"""Arguments that the commands share."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from mooring_core.cli.output import print_answer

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
Base = Annotated[str | None, typer.Option("--study", help="The study to start from: a file or a preset's name.")]
StudyOutput = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write the study, with what was read, to this file.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]


def values_of(settings: list[str] | None) -> dict[str, object]:
    from mooring_core.study.keys import parse_setting

    values: dict[str, object] = {}
    for key, value in map(parse_setting, settings or []):
        values.pop(key, None)  # a repeated key takes effect in its last place
        values[key] = value
    return values


def study_from(source: str | None, settings: list[str] | None) -> "Study":
    from mooring_core.study import load_study

    return load_study(source, values_of(settings))


def save_changed(before: "Study", after: "Study", path: Path, quiet: bool) -> None:
    from mooring_core.study import save_study
    from mooring_core.study.changes import differences

    save_study(after, path)
    if not quiet:
        print_answer(f"Wrote {path}.", differences(before, after))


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
