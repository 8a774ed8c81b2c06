import contextlib
import json

import moorpy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mooring_core import Study, StudyError, layout
from mooring_core.layout.changes import study_changes
from mooring_core.readers.examples import MODEL_NAME, example_files
from tests.layout.models import solved

COMPOSITE = """--- MoorDyn ---
--- LINE TYPES ---
Name Diam Mass/m EA BA EI Cd Ca CdAx CaAx
(-) (m) (kg/m) (N) (-) (-) (-) (-) (-) (-)
heavy 0.216 286.6 1.23e9 -1 0 1 1 1 1
light 0.15 24 2.5e8 -1 0 1 1 1 1
--- POINTS ---
ID Type X Y Z M V CdA Ca
(-) (-) (m) (m) (m) (kg) (m3) (-) (-)
1 Fixed 1300 0 -600 0 0 0 0
2 Free 1000 0 -550 5000 0 0 0
3 Free 100 0 -100 0 8 0 0
4 Vessel 30 0 -20 0 0 0 0
--- LINES ---
ID Type AttachA AttachB UnstrLen NumSegs Outputs
(-) (-) (-) (-) (m) (-) (-)
1 heavy 1 2 350 10 -
2 light 2 3 960 10 -
3 heavy 3 4 110 10 -
--- OPTIONS ---
600 depth
--- end ---
"""


def test_chain_rope_and_chain_against_moorpys_own_system(tmp_path):
    (tmp_path / "m.dat").write_text(COMPOSITE)
    system = moorpy.System(file=str(tmp_path / "m.dat"))
    system.initialize()
    system.solveEquilibrium(tol=1e-4)
    (line,) = solved(COMPOSITE).lines
    assert (line.fairlead_tension_kn, line.anchor_tension_kn) == pytest.approx(
        (system.lineList[2].TB / 1000, system.lineList[0].TA / 1000), rel=2e-3
    )
    assert (line.segments, line.chain_length_m, round(line.chain_diameter_mm)) == ((1, 2, 3), 460, 120)


def test_the_example_holds_its_load_and_fills_a_study():
    result = solved(example_files()[MODEL_NAME].decode(), heading_deg=225, load_kn=6000)
    assert np.interp(result.loaded[0].offset_m, result.offsets_m, result.restoring_kn) == pytest.approx(6000, rel=0.01)
    assert result.loaded[1].lost == (2,) and 1 < result.load_ratios[0] < result.load_ratios[1]
    study = Study().with_values({k: v for group in study_changes(Study(), result).values() for k, v in group.items()})
    assert (study.system.clusters, study.system.lines_per_cluster, study.chain.diameter_mm) == (4, 3, 130)
    assert study.system.bearings_deg[:4] == (40, 45, 50, 130)
    assert study.loads.one_lost_kn.law.mean == pytest.approx(
        result.load_ratios[0] * study.loads.intact_kn.law.mean, rel=1e-3
    )


def test_the_public_samples(samples):
    oc4, spar = (layout.analyse(samples / name) for name in ("oc4_semi_moordyn_v2.dat", "spar_bridle_moordyn_v1.dat"))
    assert "deepest anchor" in oc4.warnings[0] and oc4.loaded[1].drifts_off
    assert oc4.lines[0].chain_diameter_mm == pytest.approx(76.6, rel=0.02)
    assert [line.segments for line in spar.lines] == [(1, 2, 3, 4), (5, 6, 7, 8), (9, 10, 11, 12)]
    assert spar.lines[0].fairlead_tension_kn == pytest.approx(spar.lines[2].fairlead_tension_kn, rel=1e-3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3 heavy 3 4", "3 heavy 3 9", "row 19: line 3 is tied to point 9"),
        ("2 light", "2 lite", "row 18: line 2 has the type 'lite'"),
        ("960", "0", "row 18: the length must be between"),
        ("2.5e8", "nan", "row 6: the stiffness EA"),
        ("600 depth", "400 depth", "row 10: point 1 lies below the seabed"),
        ("4 Vessel", "4 Free", "row 17: line 1 leads to no fairlead"),
        ("--- POINTS", "--- PINTS", "no POINTS section"),
    ],
)
def test_a_bad_model_names_its_row(old, new, message):
    with pytest.raises(StudyError, match=message):
        solved(COMPOSITE.replace(old, new))


@settings(max_examples=25)
@given(st.integers(20, 170), st.sampled_from(["0", "-1", "1", "1e-3", "5000", "1e5", "x", "", "Fixed", "\n"]))
def test_any_one_word_changed_gives_a_result_or_a_message(capfd, place, word):
    words = COMPOSITE.replace("\n", " \n ").split(" ")
    with contextlib.suppress(StudyError):
        result = solved(" ".join([*words[:place], word, *words[place + 1 :]]))
        assert json.dumps(result.to_dict(), allow_nan=False) and result.lines[0].fairlead_tension_kn > 0
    assert capfd.readouterr().out == ""
