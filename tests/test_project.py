import doctest
import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from mooring_core import StudyError, load_study
from mooring_core.readers.examples import example_files
from mooring_core.study.reference import reference_page

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize(
    ("system", "machine"), [("linux", "x86_64"), ("win32", "AMD64"), ("darwin", "arm64"), ("darwin", "x86_64")]
)
def test_requirements_pin_what_pyproject_declares(system, machine):
    platform = {"sys_platform": system, "platform_machine": machine}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for file, declared in [
        ("requirements.txt", project["dependencies"]),
        ("requirements-dev.txt", project["optional-dependencies"]["dev"]),
    ]:
        pins = map(Requirement, re.findall(r"^[\w-]+==.+", (ROOT / file).read_text(), re.MULTILINE))
        pinned = [pin for pin in pins if not pin.marker or pin.marker.evaluate(platform)]
        for pin, wanted in zip(pinned, map(Requirement, declared), strict=True):
            assert pin.name == wanted.name and str(pin.specifier).removeprefix("==") in wanted.specifier


def test_the_key_reference_is_current():
    assert (ROOT / "docs/study-keys.md").read_text(encoding="utf-8") == reference_page(), "run `make docs`"


def test_the_key_reference_has_no_blank_and_no_machine_number():
    page = reference_page()
    for section in page.split("\n## ")[1:]:
        _, about, table = section.strip().split("\n\n")
        assert about.endswith(".") and not about.startswith("|")
        for row in table.splitlines()[2:]:
            _, meaning, _, _, limits = cells = [cell.strip() for cell in row.strip("|").split("|")]
            assert all(cells) and re.fullmatch(r"\*.+\.\* .+\.", meaning), row
            assert not re.search(r"\de[-+]?\d|(?<![.\d])\d{4}|\binf\b", limits), row
    assert not re.search(r"\de(\+|-0)", page)


@pytest.mark.parametrize(
    ("key", "ending"),
    [
        ("shutdown", "| `150` | 0 or more |"),
        ("target_annual_pf", "| `1e-5` | 10⁻¹² to 1 |"),
        ("log", "| empty | at most 20,000 entries |"),
        ("place", "| required | at most 60 characters |"),
        ("chain_grade", "| optional | `R3`, `R3S`, `R4`, `R4S`, `R5`, `own` |"),
        ("annual_kn", "its return period | mean 1 or more |"),
    ],
)
def test_the_key_reference_says_defaults_and_limits_in_words(key, ending):
    (row,) = (row for row in reference_page().splitlines() if row.startswith(f"| `{key}` |"))
    assert row.endswith(ending)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("inspection.budget", 2e9, "between 0 and 1,000,000,000, not 2,000,000,000."),
        ("reliability.target_pf", 0.0, "between 10⁻¹⁵ and 0.5, not 0."),
        ("cracks.sn_design_intercept", 2.5e17, "between 1,000,000 and 10¹⁶, not 2.5 × 10¹⁷."),
        ("sea.weibull_scale_m", -1e-7, "between 0.0001 and 20 m, not -10⁻⁷."),
        ("system.clusters", 10**400, "between 1 and 12, not 10⁴⁰⁰."),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_message_writes_its_limits_out(key, value, message):
    with pytest.raises(StudyError, match=re.escape(message)):
        load_study(None, {key: value})


def test_the_api_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in example_files().items():
        Path(name).write_bytes(content)
    text = (ROOT / "docs/api.md").read_text(encoding="utf-8").replace("```", "")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "api.md", None, 0))
    assert outcome.attempted > 0
    assert outcome.failed == 0
