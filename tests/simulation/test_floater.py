"""The floater and its loads, against the frequency domain, the statics and closed forms."""

import numpy as np
import pytest
from scipy.integrate import quad

from mooring_core import StudyError
from mooring_core.readers.floaters import files_beside, packed, unpacked
from mooring_core.simulation import analyse, waves, wind
from mooring_core.simulation.analysis import prepare, simulate
from mooring_core.simulation.hull import hull_of, memory_of
from mooring_core.simulation.system import system_of
from tests.layout.models import solved, spread, text_of, written
from tests.simulation.made import CALM, box, regular_waves, turbine

SPREAD = spread([(30 * np.exp(1j * np.radians(bearing)), bearing) for bearing in (0, 90, 180, 270)])


def hull(study):
    return hull_of(study, system_of(study))


@pytest.mark.parametrize(("place", "heading"), [(7, 0), (10, 30), (14, 240)])
def test_small_regular_waves_give_the_motions_of_the_frequency_domain(place, heading):
    """The lines are light enough to leave out."""
    study = turbine(heading_deg=heading, drift="none", refinement=0.4).with_values(CALM | {"chain.diameter_mm": 20})
    damping = np.diag([1e6, 1e6, 3e6, 3e9, 3e9, 3e9])
    study = study.with_values({"floater.linear_damping": damping.tolist(), "floater.quadratic_damping": [0] * 6})
    own = hull(study)
    omega = own.coefficients.frequencies[place]
    impedance = (
        own.restoring - omega**2 * (own.mass + own.added_mass[place]) + 1j * omega * (own.damping[place] + damping)
    )
    expected = np.linalg.solve(impedance, waves.excitation_at(own, heading)[place]) * ([1] * 3 + [180 / np.pi] * 3)
    result = simulate(study, waves=regular_waves(0.1, 2 * np.pi / omega, 900), skip_s=400)
    within = result.time_s < 800
    phases = np.exp(1j * omega * result.time_s[within])
    fit = np.linalg.lstsq(np.c_[phases.real, -phases.imag, np.ones(len(phases))], result.poses[within], rcond=None)[0]
    assert (fit[0] + 1j * fit[1]) / 0.1 == pytest.approx(expected, rel=0.04, abs=0.004)


def test_the_bundled_coefficients_are_those_of_the_published_model(samples):
    ours, theirs = unpacked("volturnus-s"), unpacked(packed(files_beside(samples / "volturnus/semi.1")))
    band = ours.frequencies < 1.3
    same = np.abs(theirs.frequencies[:, None] - ours.frequencies[band]).argmin(axis=0)

    def apart(mine, other):
        return np.sqrt((np.abs(mine - other) ** 2).sum(axis=0) / (np.abs(other) ** 2).sum(axis=0)).max()

    assert ours.restoring.diagonal() == pytest.approx(theirs.restoring.diagonal(), rel=0.015)
    for name, most in (("added_mass", 0.04), ("damping", 0.08)):
        mine, other = (np.einsum("wii->wi", getattr(one, name)) for one in (ours, theirs))
        assert apart(mine[band], other[same]) < most
    for heading in (2, 10, 25):
        assert apart(ours.excitation[heading, band], theirs.excitation[heading, same]) < 0.04
    drift = np.interp(ours.frequencies[band], theirs.drift.frequencies, theirs.drift.mean[0, :, 0], left=0)
    assert apart(ours.drift.mean[0, band, 0], drift) < 0.1


def test_the_added_mass_at_infinite_frequency_is_found_without_the_files_own(samples):
    study = turbine().with_values({"floater.coefficients": packed(files_beside(samples / "volturnus/semi.1"))})
    rows = [line.split() for line in (samples / "volturnus/semi.1").read_text().splitlines()]
    given = [1025 * float(row[3]) for row in rows if float(row[0]) == 0 and row[1] == row[2]]
    assert memory_of(hull(study), 0.1).added_mass.diagonal() == pytest.approx(given, rel=0.015)


@pytest.mark.parametrize("lost", [0, 3])
def test_a_steady_force_gives_the_offset_and_tensions_of_the_statics(lost):
    result = analyse(box(SPREAD, 2e4, 4000, 5e7, hs_m=0, steady_force_kn=600, duration_s=60, lost_line=lost))
    static = solved(SPREAD, load_kn=600, heading_deg=0).loaded[bool(lost)]
    assert result.motions["surge_m"].mean == pytest.approx(static.offset_m, rel=5e-3)
    assert [line.mean_kn for line in result.lines] == pytest.approx(
        [t or 0 for t in static.tensions_kn], rel=0.01, abs=15
    )
    assert result.motions["surge_m"].std < 2e-3 * static.offset_m


def test_a_line_that_breaks_lets_the_floater_overshoot_where_it_ends_up():
    study = box(
        SPREAD,
        2e4,
        4000,
        5e7,
        {"linear_damping": [4e5] * 3 + [1e9] * 3},
        hs_m=0,
        steady_force_kn=900,
        duration_s=1500,
        lost_line=3,
        refinement=0.4,
    )
    before, during = analyse(study), analyse(study.with_values({"simulation.lost_at_s": 50}))
    intact = solved(SPREAD, load_kn=900, heading_deg=0).loaded[0]
    assert during.lines[2].lost and during.lines[2].mean_kn == pytest.approx(intact.tensions_kn[2], rel=0.02)
    assert during.along_kn[during.lines[2].name][0, 2] == pytest.approx(during.lines[2].mean_kn, rel=0.03)
    assert not during.tensions_kn[during.time_s > 50, 2].any()
    assert during.poses[-1, 0] == pytest.approx(before.motions["surge_m"].mean, rel=0.01)
    assert during.lines[1].max_kn > 1.05 * before.lines[1].max_kn


def test_wind_thrust_and_current_push_as_their_formulas_say():
    curve = [[3, 500], [40, 500]]
    own = {"wind_drag_m2": 900, "wind_height_m": 30, "thrust_curve": curve, "quadratic_damping": [4e5, 4e5, 0, 0, 0, 0]}
    bare = SPREAD.replace("-1 0 2 1 1 0.5", "-1 0 0.001 1 0 0.5")
    result = analyse(
        box(bare, 2e4, 4000, 5e7, own, hs_m=0, wind_m_s=20, current_m_s=1, duration_s=2000, refinement=0.4)
    )
    gusts = quad(wind.gust_spectrum, 1 / 2200, 0.5, (20, 30), limit=200)[0]
    speed = 20 * (1 + 0.0573 * 2 * np.log(3))
    drag = 1.225 / 2 * 900 * (speed**2 + gusts) / 1000
    static = solved(SPREAD, load_kn=drag + 500 + 400, heading_deg=0).loaded[0]
    assert result.motions["surge_m"].mean == pytest.approx(static.offset_m, rel=0.015)
    lines = 12 * (drag + 900) + 30 * 2000  # at most, from fairleads 12 m down and 30 m out
    tilting = np.radians(result.motions["pitch_deg"].mean) * 1.025 * 9.81 * 5e7
    assert abs(tilting - 30 * drag - 150 * 500) < lines


def test_a_turbine_is_parked_past_the_ends_of_its_curve():
    floater = turbine().floater
    thrusts = [
        wind.wind_loads(floater, speed, 2000, 4000, 1)[:, 2].mean() for speed in (1, wind.hardest_wind_m_s(floater), 30)
    ]
    assert thrusts[0] == thrusts[2] == 0 and 2.2e6 < thrusts[1] < 2.51e6


def test_the_sea_has_its_height_and_peak_and_the_gusts_their_variance():
    sea = waves.jonswap(7, 12, 3.3, 10_800, 4)
    assert 4 * sea.signal().real.std() == pytest.approx(7)
    assert 2 * np.pi / sea.frequencies[np.abs(sea.amplitudes).argmax()] == pytest.approx(12, rel=0.005)
    speeds = wind.wind_loads(turbine().floater.model_copy(update={"wind_height_m": 10}), 25, 3600, 7200, 4)[:, 0]
    assert speeds.mean() == pytest.approx(25)
    assert speeds.var() == pytest.approx(quad(wind.gust_spectrum, 0.5 / 3600, 0.5, (25, 10), limit=200)[0], rel=0.01)
    assert speeds.std() / 25 == pytest.approx(0.06 * (1 + 0.043 * 25), rel=0.1)  # the turbulence that goes with it


@pytest.mark.parametrize("method", ["newman", "full"])
def test_the_drift_of_two_waves_is_their_double_sum(method):
    def table(first, second):
        return complex(1 + first + second, 3 * (first - second) * (method == "full"))

    own = hull(box(SPREAD, 2e4, 4000, 5e7, files={"drift": table}))
    amplitudes = np.zeros(400, complex)
    amplitudes[[83, 97]] = 1.5, 0.8j
    sea = waves.Waves(amplitudes, 800, 1600, 9)
    drift = (waves.wave_loads(sea, own, 0, method) - waves.wave_loads(sea, own, 0, "none"))[:, 0]
    time, omega = np.arange(1600) / 2, sea.frequencies
    terms = [
        amplitudes[j] * amplitudes[k].conj() * table(omega[j], omega[k]) * np.exp(1j * (omega[j] - omega[k]) * time)
        for j in (83, 97)
        for k in (83, 97)
    ]
    assert drift == pytest.approx(1025 * 9.81 * sum(terms).real, abs=30)


def test_the_length_unit_changes_nothing():
    def run(length_m):
        files = {"length_m": length_m, "drift": lambda first, second: complex(first + second)}
        return analyse(
            box(
                SPREAD,
                2e4,
                400,
                3e5,
                {"length_unit_m": length_m},
                files,
                drift="newman",
                duration_s=100,
                refinement=0.4,
            )
        )

    assert run(7).poses == pytest.approx(run(1).poses, abs=2e-3)


def test_a_tension_leg_platform_sets_down_as_a_pendulum():
    text = text_of("tension_legs")
    result = analyse(
        box(text, 2e4, 1, 1e4, {"centre_of_gravity_m": [0, 0, 5]}, hs_m=0, steady_force_kn=2000, duration_s=60)
    )
    assert result.motions["surge_m"].mean == pytest.approx(
        solved(text, load_kn=2000, heading_deg=0).loaded[0].offset_m, rel=0.02
    )
    assert result.motions["heave_m"].mean < 0 and result.motions["heave_m"].std < 1e-3


def test_a_light_buoy_rides_long_waves():
    chain = "chain 0.04 9.6 4e7 -1 0 1.3 1 0.2 0.5"
    text = written([chain], [("Fixed", -60, 0, -20, 0, 0), ("Vessel", 0, 0, -1, 0, 0)], [("chain", 1, 2, 72)], 20)
    result = analyse(box(text, 2, 3, 3, hs_m=1, tp_s=9, duration_s=120, steady_force_kn=0.5, refinement=0.5))
    assert result.motions["heave_m"].std == pytest.approx(0.25, rel=0.2)


@pytest.mark.parametrize("seed", range(4))
def test_with_no_steady_load_a_buoy_starts_where_its_line_goes_slack(seed):
    chain = "chain 0.04 9.6 4e7 -1 0 1.3 1 0.2 0.5"
    text = written([chain], [("Fixed", -60, 0, -20, 0, 0), ("Vessel", 0, 0, -1, 0, 0)], [("chain", 1, 2, 72)], 20)
    assert -12 < prepare(box(text, 2, 3, 3, hs_m=2, duration_s=120, seed=seed)).drive.start(())[0] < 0


def test_a_floater_that_swings_round_is_out_of_scope():
    turret = spread([(60 + 0j, bearing) for bearing in (0, 90, 180, 270)])
    result = analyse(
        box(
            turret,
            2e4,
            4000,
            5e7,
            files={"headings": (90,)},
            hs_m=0,
            heading_deg=90,
            steady_force_kn=900,
            refinement=0.4,
        )
    )
    assert "weathervanes" in " ".join(result.warnings)
    assert not analyse(turbine(duration_s=50)).warnings


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        ({"floater.mass_t": 20.1e4, "floater.length_unit_m": 0.5, "simulation.wind_m_s": 0}, "added mass is"),
        ({"floater.inertia_t_m2": [4e10] * 3}, "radius of gyration"),
        ({"simulation.lost_line": 1}, "its station is lost"),
        ({"simulation.tp_s": 2, "simulation.hs_m": 0.3}, "outside the periods"),
        ({"simulation.tp_s": 6}, "would break"),
        ({"floater.wind_drag_m2": 0}, "wind has no drag"),
        ({"floater.quadratic_damping": [0] * 6}, "current acts only on the lines"),
        ({"chain.diameter_mm": 150}, "chain of 185 mm is simulated as the study's 150 mm"),
        ({"simulation.steady_force_kn": 45_000}, "stretched past where it would break"),
    ],
)
def test_what_is_doubtful_gets_a_warning(values, warning):
    assert warning in " ".join(analyse(turbine(duration_s=30, refinement=0.4).with_values(values)).warnings)


def test_drift_that_is_lacking_gets_a_warning():
    assert "no .12d file" in " ".join(analyse(box(SPREAD, 2e4, 400, 3e5, drift="newman", duration_s=5)).warnings)
    files = {"headings": (0, 90), "drift": lambda *_: 2 + 0j}
    ahead, abeam = (
        analyse(box(SPREAD, 2e4, 400, 3e5, files=files, drift="full", heading_deg=h, duration_s=60)) for h in (0, 90)
    )
    assert "turned as if the hull were round" in " ".join(abeam.warnings) and not ahead.warnings
    assert abeam.motions["sway_m"].mean == pytest.approx(ahead.motions["surge_m"].mean, rel=1e-3)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"floater.centre_of_gravity_m": [0, 0, 15]}, "capsizes even in still water"),
        ({"floater.centre_of_gravity_m": [0, 0, 10.5]}, "capsizes as the run starts"),
        (
            {
                "floater.centre_of_gravity_m": [0, 0, 5],
                "simulation.wind_m_s": 15,
                "floater.thrust_curve": [[1, 0], [21.3, 0], [21.8, 30_000], [40, 30_000]],
                "simulation.duration_s": 3000,
            },
            "capsizes after",
        ),
        ({"floater.mass_t": 0}, "floater.mass_t: must be above 0"),
        ({"floater.coefficients": ""}, "has no floater"),
        ({"floater.coefficients": "volturnus"}, "Did you mean volturnus-s"),
        ({"floater.linear_damping": [1e17] * 6}, "times the work that is allowed"),
        ({"simulation.drift": "full"}, "needs a .12d file with every pair"),
        ({"simulation.duration_s": 1e5, "simulation.tp_s": 1}, "wave periods; the limit"),
    ],
)
def test_what_cannot_float_gets_one_message(values, message):
    with pytest.raises(StudyError, match=message):
        analyse(turbine(refinement=0.4).with_values(values))


def test_a_heading_is_interpolated_only_between_near_ones():
    study = box(SPREAD, 2e4, 400, 3e5, files={"headings": (-20, 0, 90)})
    exact = waves.excitation_at(hull(box(SPREAD, 2e4, 400, 3e5, files={"headings": (355,)})), 355)
    assert waves.excitation_at(hull(study), -5) == pytest.approx(exact, rel=0.02)
    with pytest.raises(StudyError, match=r"lacks the heading 45°\. It has 0°, 90° and 340°"):
        analyse(study.with_values({"simulation.heading_deg": 45}))
