"""Models as they are written. The values are MoorDyn's or MoorPy's, or those of the same mooring written plainly."""

import json
import re

import numpy as np
import pytest

from mooring_core import StudyError, layout
from mooring_core.readers.moordyn import DepthNeeded, read_model
from mooring_core.readers.mooring import Dynamics
from tests.layout.models import FOLDER, pretensions, solved, spread, text_of

CONTROL = text_of("control_layout")
MAP = """---------- LINE DICTIONARY ----------
LineType Diam MassDenInAir EA CB CIntDamp Ca Cdn Cdt
(-) (m) (kg/m) (N) (-) (Pa-s) (-) (-) (-)
steel 0.216 286.6 1.23e9 0 1e8 0.6 -1 0.05
---------- NODE PROPERTIES ----------
Node Type X Y Z M B FX FY FZ
(-) (-) (m) (m) (m) (kg) (m^3) (N) (N) (N)
1 fix 640 0 depth 0 0 # # #
2 Connect #130 #0 #-90 0 0 0 0 -400000
3 Vessel 40 0 -12 0 0 #1e5 # #
---------- LINE PROPERTIES ----------
Line LineType UnstrLen NodeAnch NodeFair Flags
(-) (-) (m) (-) (-) (-)
1 steel 520 1 2
2 steel 120 2 3 tension_fair
---------- SOLVER OPTIONS ----------
Option
(-)
repeat 120 240
"""


def before_options(section):
    return "---------- OPTIONS", f"{section}\n---------- OPTIONS"


@pytest.mark.parametrize(
    ("name", "count", "tension", "within", "warning"),
    [
        ("control_layout", 3, 1107, 0.01, None),
        ("seabed_keyword", 3, 1107, 0.01, None),
        ("commas", 3, 1107, 0.01, None),
        ("ends_P1", 6, 2327, 0.01, None),
        ("waterdepth", 6, 2412, 0.01, "above the seabed at 200 m"),
        ("point_force_v1", 3, 1789, 0.01, None),
        ("buoy_above_water", 3, 110, 0.01, None),
        ("buoyant_level_10m", 1, 333, 0.02, None),
        ("slack_rope", 1, 1.3, 0.05, "Slack"),
        ("clump_as_body", 3, 1792, 0.01, "weight or a buoy.*body 1"),
        ("power_cable", 3, 1107, 0.01, "power cable.*lines 4, 5 and 6"),
        ("cable_on_rods", 3, 1107, 0.01, "power cable.*line 4"),
    ],
)
def test_the_reference_values(name, count, tension, within, warning):
    result = layout.analyse(FOLDER / f"{name}.dat")
    assert (len(result.lines), pretensions(result)[0]) == (count, pytest.approx(tension, rel=within))
    assert [bool(re.search(warning, text)) for text in result.warnings] == [True] if warning else not result.warnings


@pytest.mark.parametrize(
    "text",
    [
        CONTROL.replace(" ", ","),
        CONTROL.replace(" ", ", ").replace("LINE, TYPES", "LINE TYPES"),
        CONTROL.replace(" ", "\t").replace(".", ","),
        CONTROL.replace(" ", ";").replace(".", ","),
        CONTROL.replace(" ", "\xa0").replace("-1", "−1"),
        CONTROL.replace("1.23e9", "1,230,000,000"),
        CONTROL.replace("1.23e9", "1\u202f230\u202f000\u202f000"),
        CONTROL.replace("1.23e9", "1.23D+09|2e9").replace("chain", '"chain"'),
        CONTROL.replace("Coupled", "T1").replace("Fixed", "ANCHOR").replace("-150", "SeaFloor"),
        CONTROL.replace("chain 1 2", "chain Point1 C2").replace("WtrDpth", "depth  - the water's"),
        CONTROL.replace(" 20 -", " 20 -% a remark").replace("0 0 0 0\n", "0 0 0 0! 1 2 3\n# 9 Fixed 0 0 0\n"),
        re.sub(r"\n(Name|ID|\(-\)) .*", "", CONTROL).lower(),
        "--- MoorDyn input for 3 lines ---\nmade in 2024, 150 m deep\n" + CONTROL,
    ],
    ids=range(13),
)
def test_every_spelling_gives_the_clean_result(text):
    result = solved(re.sub(r"LINE\WTYPES", "LINE TYPES", text))
    assert pretensions(result) == pytest.approx(pretensions(solved(CONTROL))) and not result.warnings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding(encoding):
    raw = CONTROL.replace("m^3", "m³").replace("\n", "\r\n").encode(encoding)
    assert read_model(raw, "f.dat").segments == read_model(CONTROL.encode(), "f").segments


def test_map_input_is_repeated_and_needs_its_depth(mooring, tmp_path):
    result = solved(MAP, 150)
    assert pretensions(result) == pytest.approx([1792] * 3, rel=0.001) and not result.warnings
    assert [(line.segments, round(line.bearing_deg)) for line in result.lines] == [
        ((1, 2), 0),
        ((3, 4), 120),
        ((5, 6), 240),
    ]
    turned_off = solved(MAP.replace("repeat", " repeat"), 150)
    assert len(turned_off.lines) == 1 and "leading space" in turned_off.warnings[0]
    with pytest.raises(DepthNeeded):
        solved(MAP)
    with pytest.raises(StudyError, match="work out the length of line 1"):
        solved(MAP.replace("520", "#520"), 150)
    (tmp_path / "m").write_text(MAP)
    assert "--depth" in mooring("layout", tmp_path / "m")[2]
    assert json.loads(mooring("layout", tmp_path / "m", "--depth", 150, "--json")[1])["depth_m"] == 150


def test_a_turned_body_carries_its_fairleads():
    bodies = "--- BODIES ---\n1 Coupled 0 0 -2 180 0 180 0 0 0 0 0 0\n---------- POINTS"
    changes = ["Coupled 20.00", "Body1 -20.00", "Coupled -40.00", "Body1 40.00", " -12 ", " 10 "]
    result = solved(text_of("control_layout", *changes, "---------- POINTS", bodies))
    assert pretensions(result) == pytest.approx(pretensions(solved(CONTROL))) and "in that order" in result.warnings[0]


def test_a_free_body_is_the_floater_and_a_smaller_one_its_clump():
    floater = "1 Free 65.00 112.58 -90 0 0 0 40775 0 1000 0 0 0\n"
    text = text_of("clump_as_body", "Coupled", "Body2", floater, floater + "2 Free 0 0 0 0 0 0 2e7 0 1e9 2e4 0 0\n")
    assert pretensions(solved(text)) == pytest.approx(pretensions(solved(text_of("clump_as_body"))))


def test_a_rod_in_a_line_keeps_its_length_and_weight():
    rods = "--- ROD TYPES ---\nbar 0.216 286.6 0 0 0 0\n"
    rods += "--- RODS ---\n1 bar Free 100 0 -90 103 0 -90 2 -\n---------- POINTS"
    text = text_of(
        "control_layout", "---------- POINTS", rods, "2 chain 3 4 640", "2 chain 3 R1A 520 9 -\n4 chain Rod1B 4 117"
    )
    assert pretensions(solved(text)) == pytest.approx(pretensions(solved(CONTROL)), rel=1e-3)


def test_an_external_load_acts_like_a_force_on_its_point():
    loads = before_options("--- EXTERNAL LOADS ---\n1 Point2 0|0|-400000 0 0 -")
    text = text_of("point_force_v1", "112.58 -90 0 0 0 0 -400000", "112.58 -90 0 0 0 0 0", *loads)
    assert pretensions(solved(text))[0] == pytest.approx(1792, rel=1e-3)


def test_with_bathymetry_each_line_lies_at_its_anchors_depth():
    deeper = ("-640.00 0.00 -150", "-620.00 0.00 -200", "150 WtrDpth", "bed.txt WtrDpth")
    result = solved(text_of("control_layout", *deeper))
    assert pretensions(result)[0] == pytest.approx(1110, rel=1e-3) and "bathymetry" in result.warnings[0]


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        (("150 WtrDpth", "150 WtrDpth\n0.7 FrictionCoefficient\n0 Currents"), "^Seabed friction"),
        (("150 WtrDpth", "150 WtrDpth\nwaves.dat WaterKin"), "current or the waves"),
        (("1.23e9 -1 0", "1.23e9 -1 1e6"), "bending stiffness of 'chain'"),
        (before_options("--- FAILURE ---\n1 P2 1 100 0"), "section 'FAILURE' in row 21"),
        (("3 chain 5 6 640 20 -\n", ""), "no line is tied to them: point 5 and point 6"),
        (
            ("6 Coupled 20.00 -34.64 -12", "6 Fixed 20.00 -34.64 -150"),
            "not leading from an anchor to the floater: line 3",
        ),
        (("150 WtrDpth", "147 WtrDpth"), "the depth is taken as 150 m"),
        (("AttachA AttachB UnstrLen NumSegs", "UnstrLen NumSegs NodeAnch NodeFair"), "order of version 2"),
    ],
)
def test_what_is_not_used_is_said(changes, warning):
    (found,) = solved(text_of("control_layout", *changes)).warnings
    assert re.search(warning, found)


def test_what_statics_never_use_is_a_note():
    (note,) = solved(text_of("control_layout", "\nchain 0.216", "\nspare 1 1 1 1 1 1 1 1 1\nchain 0.216")).notes
    assert "the line type 'spare'" in note and "the option 'dtM'" in note


def test_cables_are_known_by_their_build_and_the_user_has_the_last_word(mooring):
    unnamed = text_of("power_cable", "\ncable", "\nt2", " cable ", " t2 ", "floats", "t3")
    assert len(solved(unnamed).lines) == 3
    assert len(solved(text_of("control_layout", "chain", "cable")).lines) == 3  # steel, so no power cable
    arguments = ["layout", FOLDER / "power_cable.dat", "--json"]
    result = json.loads(mooring(*arguments, "--lines", "1-2,5", "--chain", "none")[1])
    assert [line["segments"] for line in result["lines"]] == [[1], [2], [4, 5, 6]] and not result["chain_types"]
    assert "as you chose: line 3" in result["warnings"][0]
    assert (
        "line 9" in mooring(*arguments, "--lines", "9")[2]
        and "Did you mean chain" in mooring(*arguments, "--chain", "chian")[2]
    )


def test_stiff_steel_is_chain_if_it_is_too_heavy_for_wire():
    light = text_of("stiff_chain", "0.216 286.6 3.0e9", "0.108 71.65 7.5e8")
    assert solved(text_of("stiff_chain")).lines[0].chain_diameter_mm == pytest.approx(120)
    assert solved(light).lines[0].chain_diameter_mm is None and "taken for wire" in solved(light).warnings[0]
    assert solved(light, chain_types=["MAIN"]).lines[0].chain_diameter_mm == pytest.approx(60)


TWO_BODIES = (
    "--- BODIES ---\n1 Free 0 0 0 0 0 0 2e7 0 1e9 2e4 0 0\n2 Free 1400 0 0 0 0 0 2e7 0 1e9 2e4 0 0\n---------- POINTS"
)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("f", text_of("farm_two_floaters"), "2 floaters"),
        ("f", text_of("farm_two_floaters", "Turbine", "Body", "---------- POINTS", TWO_BODIES), "2 floaters"),
        ("f", spread([(x + 0j, bearing) for x in (0, 450) for bearing in (0, 120, 240)]), "several floaters"),
        ("f", text_of("stiffness_table"), "row 6.*stiffness table 'poly_curve.txt'"),
        ("f", "mooring:\n  water_depth: 150\n", "this is YAML"),
        ("f.yml", "a: 1", "this is YAML"),
        ("f.dat", "\0\0\0\x07OrcaFlex", "OrcaFlex"),
        ("f", "--- FEAMooring INPUT FILE ---\n", "FEAMooring"),
        ("f", CONTROL + CONTROL, "repeats"),
    ],
    ids=range(9),
)
def test_what_cannot_be_read_is_refused_by_its_name(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(StudyError, match=message):
        layout.analyse(tmp_path / name)


@pytest.mark.parametrize("apart", [120, 120j, 200 + 100j])
def test_two_floaters_close_together_are_not_merged(apart):
    ways = [(np.exp(1j * np.radians(bearing)), bearing) for bearing in (60, 180, 300)]
    with pytest.raises(StudyError, match="several floaters"):
        solved(spread([(centre + 40 * way, bearing) for centre in (0, apart) for way, bearing in ways]))


def test_more_public_samples(samples):
    assert pretensions(layout.analyse(samples / "iea15_volturnus_map.dat", depth_m=200)) == pytest.approx(
        [2437] * 3, rel=0.01
    )
    assert layout.analyse(samples / "mhk_rm1_moordyn_v2.dat").lines[0].chain_diameter_mm == pytest.approx(180)
    tendons = layout.analyse(samples / "mit_nrel_tlp_moordyn_v1.dat", load_kn=2000, heading_deg=180)
    assert (tendons.clusters, tendons.load_ratios[0]) == ((2, 2, 2, 2), pytest.approx(1.6, rel=0.01))
    with pytest.raises(StudyError, match="2 floaters"):
        layout.analyse(samples / "shared_mooring_moordyn_v2.dat")


@pytest.mark.parametrize(
    ("file", "dynamics", "elements", "seabed"),
    [
        ("iea15_volturnus_moordyn_v2.dat", Dynamics(-1, 2, 0.4, 0.82, 0.27), 50, (3e6, 3e5)),
        ("spar_bridle_moordyn_v1.dat", Dynamics(-0.8, 1.6, 0.05, 1, 0), 10, (3e6, 3e5)),
        ("wd0200_chain_moordyn_v2.txt", Dynamics(-1, 1.37, 0.64, 1, 0), 76, (1e5, 1e4)),
    ],
)
def test_what_a_simulation_needs_is_kept(samples, file, dynamics, elements, seabed):
    model = read_model((samples / file).read_bytes(), file)
    first = model.segments[0]
    assert (first.type.dynamics, first.elements, model.seabed, model.unread) == (dynamics, elements, seabed, ())
