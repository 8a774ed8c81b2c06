"""Both reports at once, as a page offers them."""

from dataclasses import dataclass

from mooring_core.analyses import ANALYSES
from mooring_core.integrity import IntegrityResult
from mooring_core.progress import Progress, unreported
from mooring_core.report.chapters import chapters
from mooring_core.report.contrasts import defers_to_integrity
from mooring_core.report.html import html_report
from mooring_core.report.workbook import xlsx_report
from mooring_core.study import Study


@dataclass(frozen=True)
class Reports:
    html: bytes
    xlsx: bytes
    answers: dict[str, str]  # by chapter


def reports(study: Study, progress: Progress = unreported) -> Reports:
    written = list(chapters(study, progress))
    partial_views = [analysis.title for name, analysis in ANALYSES.items() if defers_to_integrity(name, study)]
    answers = {
        part.title: " ".join(
            ["A partial view: follow Integrity's plan."] * (part.title in partial_views)
            + [part.subject, part.headline, part.result.advice if isinstance(part.result, IntegrityResult) else ""]
        )
        for part in written
    }
    return Reports(html_report(study, written), xlsx_report(study, written), answers)
