import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from mooring_core import load_study
from mooring_core.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, max_examples=25, deadline=None, suppress_health_check=list(HealthCheck), database=None
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def semi():
    return load_study("north-sea-semi")


@pytest.fixture
def samples():
    folder = os.environ.get("MOORING_SAMPLES")
    if not folder:
        pytest.skip("MOORING_SAMPLES does not name the folder of public sample files")
    return Path(folder)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has everything that the tests need, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("MOORING_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"No skips are allowed: {report.longrepr}"
    return report


@pytest.fixture
def mooring(monkeypatch, capsys):
    """Run the command line in this process, giving its exit code, output and errors."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["mooring", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run
