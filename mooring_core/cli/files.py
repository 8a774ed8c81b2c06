"""Commands that write files."""

from pathlib import Path
from typing import Annotated

import typer

from mooring_core.cli.options import Settings, StudyArgument, by_suffix, study_from


def export(
    output: Annotated[Path, typer.Option("--output", "-o", help="FILE.xdsl for GeNIe, or FILE.bifxml.")],
    study: StudyArgument = None,
    settings: Settings = None,
) -> None:
    """Write the design network as a decision graph for other tools."""
    from mooring_core.design.compact import compact_graph
    from mooring_core.networks.export import WRITERS
    from mooring_core.study.files import write_file

    write = by_suffix(output, WRITERS)
    compact = compact_graph(study_from(study, settings))
    write_file(output, write(compact.graph))
    print(f"Wrote {output}. {compact.accuracy}")


def runs(
    output: Annotated[Path, typer.Option("--output", "-o", help="FILE.csv or FILE.xlsx.")],
    study: StudyArgument = None,
    settings: Settings = None,
) -> None:
    """Write the simulation runs to make, with empty columns for their tensions."""
    from mooring_core.charts.numbers import TABLE_WRITERS
    from mooring_core.reliability.experiments import run_table
    from mooring_core.study.files import write_file

    write, rows = by_suffix(output, TABLE_WRITERS), run_table(study_from(study, settings).reliability)
    write_file(output, write(rows))
    print(f"Wrote {len(rows) - 1} runs to {output}. Fill in the tensions, then give it to: mooring reliability --runs")


def report(
    output: Annotated[Path, typer.Option("--output", "-o", help="FILE.html, or FILE.xlsx for the numbers.")],
    study: StudyArgument = None,
    settings: Settings = None,
) -> None:
    """Write every answer, with its charts, assumptions and inputs."""
    from mooring_core.report.chapters import chapters
    from mooring_core.report.html import html_report
    from mooring_core.report.workbook import xlsx_report
    from mooring_core.study.files import write_file

    write, loaded = by_suffix(output, {".html": html_report, ".xlsx": xlsx_report}), study_from(study, settings)
    written = list(chapters(loaded))
    write_file(output, write(loaded, written))
    print(f"Wrote {output}.")
    for chapter in written:
        if chapter.result is None:
            print(f"Warning: {chapter.title} has no answer. {chapter.warnings[0]}")
