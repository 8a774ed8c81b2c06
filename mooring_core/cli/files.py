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
