"""Commands that read an engineer's own files."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mooring_core.cli.options import AsJson, Base, Settings, StudyOutput, save_changed, study_from
from mooring_core.cli.output import print_answer, print_json

if TYPE_CHECKING:
    from mooring_core.study import Study

Groups = Annotated[list[str] | None, typer.Option("--use", help="With --output, change only this group. Repeatable.")]


def _write(
    study: "Study", groups: Mapping[str, Mapping[str, Any]], use: list[str] | None, path: Path, quiet: bool
) -> None:
    from mooring_core.study import StudyError
    from mooring_core.wording import listed

    if missing := [name for name in use or [] if name not in groups]:
        raise StudyError(f"--use {missing[0]}: this file can set {listed(groups) or 'nothing'}.")
    changed = study.with_values({key: value for name in use or groups for key, value in groups[name].items()})
    save_changed(study, changed, path, quiet)


def tensions(
    files: Annotated[
        list[Path], typer.Argument(help="MoorDyn or OpenFAST output, tables with time, or lists of maxima.")
    ],
    unit: Annotated[str | None, typer.Option(help="Of tensions whose file states none, such as kN.")] = None,
    skip: Annotated[float, typer.Option(help="Seconds of start-up to drop from each record.")] = 0,
    share: Annotated[list[float] | None, typer.Option(help="A file's share of the year. Give one for each.")] = None,
    channel: Annotated[
        str | None, typer.Option(help="The channel for --output, whatever its name; by default the most loaded.")
    ] = None,
    return_period: Annotated[float | None, typer.Option(help="Of the storm, in years; by default the study's.")] = None,
    without_doubtful: Annotated[
        bool, typer.Option("--without-doubtful", help="Leave spikes, zeros and start-up out of what --output writes.")
    ] = False,
    study: Base = None,
    settings: Settings = None,
    use: Groups = None,
    output: StudyOutput = None,
    as_json: AsJson = False,
) -> None:
    """Get extreme loads and fatigue from tension records."""
    from mooring_core.readers.channels import ChannelNeeded, UnitNeeded
    from mooring_core.study.errors import StudyError
    from mooring_core.tensions import analyse, changes
    from mooring_core.tensions.analysis import channel_named

    before = study_from(study, settings)
    period = {} if return_period is None else {"loads.return_period_years": return_period}
    base = before.with_values(period)
    try:
        result = analyse(files, base, unit=unit, skip_s=skip, shares=share or None, channel=channel)
    except UnitNeeded as error:
        raise StudyError(f"{error} Use --unit.") from None
    except ChannelNeeded as error:
        raise StudyError(f"{error} If one is a tension, name it with --channel.") from None
    if not as_json:
        print_answer(
            result.headline,
            changes.channel_rows(result),
            notes=[changes.storm(base), changes.damage_basis(base)],
            warnings=result.warnings,
        )
    if output:
        chosen = result.channels[channel_named(result.channels, channel) if channel else result.governing]
        groups = changes.study_changes(base, (without_doubtful and chosen.without_doubtful) or chosen)
        if "loads" in groups:
            groups["loads"] |= period
        _write(before, groups, use, output, as_json)
    if as_json:
        print_json(result.to_dict())


def _numbers(text: str) -> list[int]:
    from mooring_core.study import StudyError

    parts = [re.fullmatch(r"\s*([0-9]{1,4})(?:-([0-9]{1,4}))?\s*", part) for part in text.split(",")]
    ranges = [range(int(found[1]), int(found[2] or found[1]) + 1) for found in parts if found]
    if len(ranges) < len(parts) or not all(ranges):
        raise StudyError(f"--lines {text}: give numbers and ranges, such as 1-3,7.")
    return [number for numbers in ranges for number in numbers]


def layout(
    file: Annotated[Path, typer.Argument(help="A MoorDyn input file, version 1 or 2, or one of MAP++.")],
    load: Annotated[float | None, typer.Option(help="Steady load in kN; by default a share of the pretension.")] = None,
    heading: Annotated[float | None, typer.Option(help="Where it pushes, in degrees from x towards y.")] = None,
    link: Annotated[str | None, typer.Option(help="studless or studlink; by default from the type's name.")] = None,
    depth: Annotated[float | None, typer.Option(help="Water depth in m; by default the file's.")] = None,
    lines: Annotated[str | None, typer.Option(help="The lines that count, by the file's numbers: 1-3,7.")] = None,
    chain: Annotated[str | None, typer.Option(help="The line types that are chain: top,bottom, or none.")] = None,
    study: Base = None,
    settings: Settings = None,
    use: Groups = None,
    output: StudyOutput = None,
    as_json: AsJson = False,
) -> None:
    """Solve the statics of a MoorDyn or MAP++ model."""
    from mooring_core.layout import analyse, changes
    from mooring_core.readers.moordyn import DepthNeeded
    from mooring_core.study import StudyError

    base, chosen = study_from(study, settings), None if lines is None else _numbers(lines)
    types = None if chain is None else [] if chain == "none" else [name.strip() for name in chain.split(",")]
    try:
        result = analyse(
            file, link=link, load_kn=load, heading_deg=heading, depth_m=depth, lines=chosen, chain_types=types
        )
    except DepthNeeded as error:
        raise StudyError(f"{error} Give it with --depth.") from None
    if not as_json:
        note = f"The steady load is {result.load_kn:,g} kN towards {result.heading_deg:g}°. {changes.QUASI_STATIC}"
        print_answer(result.headline, changes.line_rows(result), notes=[note, *result.notes], warnings=result.warnings)
    if output:
        _write(base, changes.study_changes(base, result), use, output, as_json)
    if as_json:
        print_json(result.to_dict())


def examples(folder: Annotated[Path, typer.Argument(help="Where to put them.")] = Path()) -> None:
    """Write the example files that the tutorials use, and an empty inspection log to fill in."""
    from mooring_core.charts.numbers import xlsx_bytes
    from mooring_core.readers.examples import example_files, tutorial_files
    from mooring_core.readers.log import log_sheets
    from mooring_core.study import Study
    from mooring_core.study.files import write_file

    with suppress(OSError):  # writing the first file then names the cause
        folder.mkdir(parents=True, exist_ok=True)
    empty_log = {"inspection-log.xlsx": xlsx_bytes(log_sheets(Study(), ()))}
    for name, content in (example_files() | tutorial_files() | empty_log).items():
        write_file(folder / name, content)
        print(f"Wrote {folder / name}.")
