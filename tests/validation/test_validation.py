import json
from pathlib import Path

from mooring_core.validation import checks, measures, page


def test_every_paper_agrees_and_the_doc_is_current():
    result = checks.validate()
    assert not result.failures and {check.source for check in result.published} == set(result.papers)
    assert json.dumps(result.to_dict(), allow_nan=False)
    doc = (Path(__file__).parents[2] / "docs/validation.md").read_text(encoding="utf-8")
    assert doc == page.validation_page(), "run `make docs`"


def test_a_drifting_result_fails_the_command(monkeypatch, mooring):
    monkeypatch.setitem(measures.MEASURES, "rope_strength", lambda study: 9000.0)
    monkeypatch.setattr(checks, "reference_cases", list)
    code, output, _ = mooring("validate")
    assert code == 1 and "ours is 9,000, against 10,300" in output
