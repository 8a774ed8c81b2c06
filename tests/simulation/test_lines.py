"""Lines under given motions, against the statics, closed forms and MoorDyn."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mooring_core import StudyError
from mooring_core.simulation.analysis import prepare, simulate
from mooring_core.simulation.mesh import element_counts, probes_of
from mooring_core.simulation.system import system_of
from mooring_core.validation.lines import model_text
from tests.layout.models import CHAIN, pretensions, solved, spread, text_of, written
from tests.simulation.made import driven, swaying, with_model
from tests.simulation.other_solver import moordyn_tensions

SURGE = (2, 0, 0, 0, 0, 0)
VOLTURNUS = model_text("volturnus")


def tendon(kind="pipe 0.3 120 4e9 -1 0 1.2 1 0 0", length=179.9):
    return written([kind], [("Fixed", 0, 0, -200, 0, 0), ("Vessel", 0, 0, -20, 0, 0)], [("pipe", 1, 2, length)], 200)


def branched():
    """Chain with a clump weight, wire with a buoy, and a bridle."""
    types = "chain 0.216 286.6 1.23e9 -1 0 1.3 1 0.2 0.5\nwire 0.1 45 6e8 -0.8 0 1.2 1 0.01 0"
    points = "1 Fixed -700 0 -200 0 0 0 0\n2 Free -330 0 -185 20000 2 4 0.5\n3 Free -170 0 -90 3000 25 8 0.8\n"
    points += "4 Free -70 0 -40 0 0 0 0\n5 Vessel -20 25 -10 0 0 0 0\n6 Vessel -20 -25 -10 0 0 0 0"
    lines = "1 chain 1 2 375 20 -\n2 wire 2 3 180 8 -\n3 wire 3 4 110 5 -\n4 chain 4 5 62 4 -\n5 chain 4 6 62 4 -"
    parts = {"LINE TYPES": types, "POINTS": points, "LINES": lines}
    tables = "".join(f"--- {title} ---\nName\n(-)\n{rows}\n" for title, rows in parts.items())
    options = "0.001 dtM\n200 WtrDpth\n9.81 g\n1 ICgenDynamic\n200 TmaxIC\n0.00001 threshIC\n1 disableOutput"
    return f"--- MoorDyn Input File ---\nBranched\n{tables}--- OPTIONS ---\n{options}\n--- need this line ---\n"


@pytest.mark.parametrize(
    "name", ["control_layout", "clump_as_body", "ends_P1", "point_force_v1", "tension_legs", "buoyant_level_10m"]
)
def test_at_rest_the_tensions_are_those_of_the_statics(name):
    result = driven(text_of(name), period_s=2)
    assert [line.mean_kn for line in result.lines] == pytest.approx(pretensions(solved(text_of(name))), rel=2e-3)
    assert max(line.std_kn / line.mean_kn for line in result.lines) < 1e-4


@pytest.mark.parametrize(
    "name", ["spar_bridle_moordyn_v1.dat", "semi_taut_moordyn_v2.dat", "mit_nrel_tlp_moordyn_v1.dat"]
)
def test_so_are_those_of_public_models(samples, name):
    text = (samples / name).read_text(errors="replace")
    assert [line.mean_kn for line in driven(text, period_s=2).lines] == pytest.approx(
        pretensions(solved(text)), rel=5e-3
    )


@pytest.mark.parametrize(("text", "coupling_s"), [(VOLTURNUS, 0.002), (branched(), 0.001)], ids=["chains", "branched"])
def test_moordyn_agrees_in_all_six_freedoms(text, coupling_s):
    motions = swaying((2, 1, 1.5, 0.03, 0.04, 0.02), periods=8)
    ours = simulate(with_model(text, mesh="file"), motions, skip_s=40)
    times, theirs, _ = moordyn_tensions(text, motions, coupling_s)
    theirs = theirs[times >= 40]
    theirs = theirs if len(ours.lines) > 1 else theirs[:, [theirs.max(axis=0).argmax()]]
    assert [line.mean_kn for line in ours.lines] == pytest.approx(theirs.mean(axis=0), rel=2e-3)
    assert [line.std_kn for line in ours.lines] == pytest.approx(theirs.std(axis=0), rel=0.01)


def test_a_slow_heave_stretches_a_tendon_as_a_spring():
    line = driven(tendon(), (0, 0, 0.02, 0, 0, 0), 40).lines[0]
    assert line.max_kn - line.mean_kn == pytest.approx(4e6 * 0.02 / 179.9, rel=2e-3)


def test_a_slack_tendon_and_a_record_from_another_origin_get_warnings():
    assert "goes slack" in " ".join(driven(text_of("tension_legs"), (0, 0, 1, 0, 0, 0)).warnings)
    assert not driven(text_of("tension_legs"), (0, 0, 0.02, 0, 0, 0)).warnings
    for offset in ((0, 0, -14, 0, 0, 0), (0, 0, 0, 0, 0, 0.5)):
        assert "those of the model's origin" in " ".join(driven(VOLTURNUS, SURGE, offset=offset).warnings)


def test_a_rope_is_as_stiff_as_its_dynamic_stiffness_about_the_same_mean():
    plain, quick = (
        driven(tendon(f"pipe 0.2 35 {ea} -1 0 1.2 1 0 0", 178), (0, 0, 0.1, 0, 0, 0), 40).lines[0]
        for ea in ("2e8", "2e8|3e8|40")
    )
    assert quick.mean_kn == pytest.approx(plain.mean_kn, rel=1e-3)
    assert quick.std_kn / plain.std_kn == pytest.approx((3e8 + 40e3 * plain.mean_kn) / 2e8, rel=0.01)


def test_the_current_bows_a_taut_line_by_its_drag():
    run = prepare(with_model(tendon(), current_m_s=1.5, heading_deg=90), swaying((0,) * 6))
    run.solve()
    height = np.linspace(0, 180, 2001)
    drag = 1025 / 2 * 1.2 * 0.3 * (1.5 * (height / 200) ** (1 / 7)) ** 2
    on_top = np.trapezoid(drag * height / 180, height)  # a string's ends share a load as a beam's do
    assert run.lines.row("fy")[run.lines.fairleads["node"][0]] == pytest.approx(on_top, rel=0.02)


def test_a_shackle_neither_sets_the_step_nor_changes_the_tension():
    ends = [("Fixed", -640, 0, -150, 0, 0), ("Vessel", -40, 0, -12, 0, 0)]
    whole = driven(written([CHAIN], ends, [("chain", 1, 2, 640)], 150), SURGE)
    joints = [("Free", -120, 0, -80, 0, 0), ("Free", -119.8, 0, -79.8, 0, 0)]
    pieces = [("chain", 1, 3, 539.7), ("chain", 3, 4, 0.3), ("chain", 4, 2, 100)]
    parted = driven(written([CHAIN], ends + joints, pieces, 150), SURGE)
    assert parted.step_s > 0.35 * whole.step_s
    assert (parted.lines[0].mean_kn, parted.lines[0].std_kn) == pytest.approx(
        (whole.lines[0].mean_kn, whole.lines[0].std_kn), rel=0.03
    )


def test_the_chosen_mesh_is_within_a_few_percent_of_one_twice_as_fine():
    chosen, finer = (driven(VOLTURNUS, (4, 0, 3, 0, 0, 0), 12, refinement=factor) for factor in (1, 2))
    assert finer.elements == 2 * chosen.elements
    assert chosen.lines[0].std_kn == pytest.approx(finer.lines[0].std_kn, rel=0.02)


def test_every_zone_and_both_ends_of_each_chain_are_probed():
    system = system_of(with_model(model_text("polyester")))
    elements = element_counts(system, "auto", 1)
    probes = [probe for probe in probes_of(system, elements, 3) if probe.leg == 0]
    assert probes[0].zones == (0,) and probes[-1].zones == (2,) and (1,) in [probe.zones for probe in probes]
    ends = {(probe.segment.number, probe.element) for probe in probes}
    chains = [segment for segment in system.legs[0].segments if segment.number != 2]
    assert {(s.number, n) for s in chains for n in (0, elements[s] - 1)} <= ends and 2 not in dict(ends)


def test_a_record_that_starts_at_speed_gives_no_jerk():
    motions = swaying(SURGE)
    moving = type(motions)("cut", motions.time_s[:-150], motions.values[150:], ())
    assert simulate(with_model(VOLTURNUS), moving).worst.max_kn < 1.05 * driven(VOLTURNUS, SURGE).worst.max_kn


@settings(max_examples=8)
@given(st.floats(0, 360), st.floats(0.3, 3), st.floats(7, 16))
def test_turning_the_whole_mooring_changes_no_tension(angle, size, period):
    found = []
    for turn in (0, angle):
        way = np.exp(1j * np.radians(turn))
        text = spread([(40 * way * np.exp(1j * np.radians(bearing)), bearing + turn) for bearing in (180, 70)])
        result = driven(text, (size * way.real, size * way.imag, size, 0, 0, 0), period, refinement=0.5)
        found.append([(line.mean_kn, line.std_kn) for line in result.lines])
    assert np.array(found[1]) == pytest.approx(np.array(found[0]), rel=0.01)


@settings(max_examples=12)
@given(st.floats(0.5, 3.3), st.floats(1.5, 6), st.floats(0.02, 0.5), st.floats(0, 3), st.floats(1.3, 2.6))
def test_the_chosen_step_is_stable_at_any_scale(log_depth, span, slack, damping, log_bar):
    depth, bar = 10**log_depth, 10**log_bar / 2000
    length = depth * (np.hypot(span, 1) + slack * (span + 1 - np.hypot(span, 1)))
    chain = f"chain {1.8 * bar} {19900 * bar**2} {8.5e10 * bar**2} {-damping} 0 1.3 1 0.2 0.5"
    text = written(
        [chain],
        [("Fixed", -span * depth, 0, -depth, 0, 0), ("Vessel", 0, 0, 0, 0, 0)],
        [("chain", 1, 2, length)],
        depth,
    )
    line = driven(text, (depth / 500, 0, depth / 500, 0, 0, 0), depth**0.5 / 1.5, refinement=0.5).lines[0]
    assert line.mean_kn == pytest.approx(pretensions(solved(text))[0], rel=0.25) and line.max_kn < 4 * line.mean_kn


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        (VOLTURNUS.replace("850.0 50", "850.0 2000"), {"mesh": "file"}, "6,003 nodes, and the limit is 4,000"),
        (VOLTURNUS.replace("3.27e+09", "1e14"), {"refinement": 10}, "times the work that is allowed"),
        (VOLTURNUS.replace("0 2.0 0.82", "0 much 0.82"), {}, "row 6: the drag coefficient must be a number"),
        (VOLTURNUS.replace("0 2.0 0.82", "0 1000 0").replace("3.27e+09", "3e7"), {}, "The run blew up after"),
        (VOLTURNUS, {"lost_line": 4}, "there is no line 4 among 3"),
        (VOLTURNUS, {"lost_line": 1, "lost_at_s": 500}, "the run ends at 100 s"),
        ("", {}, "has no mooring model"),
    ],
    ids=range(7),
)
def test_what_cannot_be_run_gets_one_message(text, settings, message):
    with pytest.raises(StudyError, match=message):
        driven(text, SURGE, **settings)


@pytest.mark.parametrize(
    ("amplitudes", "period_s", "message"),
    [
        ((2000, 0, 0, 0, 0, 0), 10, "past the reach of A1"),
        ((0, 0, 0, 0, 2, 0), 10, "tilts the floater by 114°"),
        (SURGE, 10 / 60, "times gravity"),
    ],
)
def test_motions_in_the_wrong_unit_are_refused(amplitudes, period_s, message):
    with pytest.raises(StudyError, match=f"{message}.*wrong unit"):
        driven(VOLTURNUS, amplitudes, period_s)
