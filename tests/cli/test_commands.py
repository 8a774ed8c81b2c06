import json
import subprocess
import sys

import pytest

from mooring_core import load_study
from mooring_core.locations import DATA

CASES = json.loads((DATA / "reference-values.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['command']}: {case['name']}")
def test_reference_values(mooring, request, case):
    source = case.get("preset") or request.getfixturevalue("samples") / case["sample"]
    code, output, _ = mooring(case["command"], source, "--json", *(f"--set={s}" for s in case["set"]))
    assert code == 0
    for path, expected in case["expect"].items():
        found = json.loads(output)
        for key in path.split("."):
            found = found[int(key) if isinstance(found, list) else key]
        value, *tolerance = expected.values()
        if tolerance:
            value = pytest.approx(value, rel=expected.get("rel", 0), abs=expected.get("abs", 0))
        assert found == value, path


def test_a_printed_preset_is_a_study(mooring, tmp_path):
    assert "north-sea-semi" in mooring("presets")[1]
    (tmp_path / "mine.toml").write_text(mooring("presets", "north-sea-semi")[1], encoding="utf-8")
    code, output, _ = mooring("design", tmp_path / "mine.toml")
    assert code == 0
    assert output.startswith("R4S chain of 110 mm is cheapest")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["design", "north-sea-sem"], "Did you mean north-sea-semi?"),
        (["design", "missing.toml"], "missing.toml: cannot be read"),
        (["design", "--set", "chain.grade"], "write KEY=VALUE"),
        (["design", "--set", "chain.grade.x=1"], "chain.grade is a single value"),
        (["design", "--set", "loads.intact_kn={dist=gumbel}"], "put text in quotes"),
        (["presets", "nope"], "There is no preset 'nope'"),
    ],
)
def test_bad_input_exits_2_with_one_line(mooring, arguments, message):
    code, output, errors = mooring(*arguments)
    assert (code, output, errors.count("\n")) == (2, "", 1)
    assert message in errors


def test_help_loads_no_heavy_library():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "mooring_core", "--help"], capture_output=True, text=True, check=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"pgmpy", "streamlit", "numpy", "pandas"}


def test_export_writes_a_graph_and_states_its_accuracy(mooring, tmp_path):
    code, output, _ = mooring("export", "north-sea-semi", "-o", tmp_path / "graph.xdsl")
    assert code == 0
    assert "from the full analysis" in output
    assert '<utility id="production_cost">' in (tmp_path / "graph.xdsl").read_text()
    assert "must end in .xdsl" in mooring("export", "-o", tmp_path / "graph.txt")[2]


def test_from_the_examples_to_a_study(mooring, tmp_path):
    study = tmp_path / "study.toml"
    assert mooring("examples", tmp_path)[0] == 0
    assert "chain.diameter_mm" in mooring("layout", tmp_path / "synthetic-mooring.dat", "-o", study)[1]
    mooring("tensions", tmp_path / "synthetic-tensions.csv", "--study", study, "--use", "loads", "-o", study)
    loaded = load_study(study)
    assert (loaded.chain.diameter_mm, loaded.loads.intact_kn.dist) == (130, "gumbel")
    assert loaded.fatigue == load_study().fatigue
