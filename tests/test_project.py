import doctest
import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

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


def test_the_api_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in example_files().items():
        Path(name).write_bytes(content)
    text = (ROOT / "docs/api.md").read_text(encoding="utf-8").replace("```", "")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "api.md", None, 0))
    assert outcome.attempted > 0
    assert outcome.failed == 0
