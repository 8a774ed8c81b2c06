"""A study's own names for classes, cases, lines and variables, in words."""

import re
from collections.abc import Iterable, Mapping

from mooring_core.study.schema import Study
from mooring_core.wording import capitalised, spoken


def in_words(study: Study, text: str) -> str:
    """With each such name spoken. One within a dotted key or a file's name stays as it is."""
    settings = study.reliability
    names = {*study.consequences, *settings.cases, *settings.plan.variables}
    names.update(*((*case.columns, *case.variables) for case in settings.cases.values()))
    found = sorted((name for name in names if name in text and spoken(name) != name), key=len, reverse=True)
    if not found:
        return text
    return re.sub(rf"(?<![\w.])(?:{'|'.join(map(re.escape, found))})(?!\w|\.\w)", lambda name: spoken(name[0]), text)


def rows_in_words(rows: Iterable[Mapping[str, str]], *columns: str) -> list[dict[str, str]]:
    """For rows in which some columns hold such names."""
    return [{**row, **{name: capitalised(spoken(row[name])) for name in columns}} for row in rows]
