import sys

import pytest

from mooring_core.cli.main import main


@pytest.fixture
def mooring(monkeypatch, capsys):
    """Run the command line in this process, giving its exit code, output and errors."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["mooring", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run
