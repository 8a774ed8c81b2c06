"""One command per analysis. Each imports its analysis when called, which keeps `--help` quick."""

from mooring_core.cli.options import AsJson, Settings, StudyArgument, study_from
from mooring_core.cli.output import print_answer, print_json


def design(study: StudyArgument = None, settings: Settings = None, as_json: AsJson = False) -> None:
    """Find the chain and safety factor that cost least."""
    from mooring_core.design import optimise, tables

    result = optimise(study_from(study, settings))
    if as_json:
        return print_json(result.to_dict())
    rows = tables.comparison(result, result.compared) + tables.best_of_each_grade(result)
    print_answer(result.headline, rows, notes=[result.probability_note], warnings=result.warnings)


def sensitivity(study: StudyArgument = None, settings: Settings = None, as_json: AsJson = False) -> None:
    """Rank the inputs by their effect, and value information on them."""
    from mooring_core.sensitivity import analyse, information, tables

    result = analyse(study_from(study, settings))
    if as_json:
        return print_json(result.to_dict())
    notes = [tables.test_verdict(result.test, result.money), information.LOAD_CAVEAT]
    rows = tables.bars(result.tornado), tables.perfect_values(result)
    print_answer(result.headline, *rows, notes=notes, warnings=result.warnings)
