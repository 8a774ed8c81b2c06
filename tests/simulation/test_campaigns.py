"""The storm and the year: their arithmetic, what a study takes from them, and where they run."""

import json
import time
from dataclasses import replace

import numpy as np
import pytest

from mooring_core import StudyError, cracks, design, load_study, save_study, simulation
from mooring_core.locations import DATA
from mooring_core.mechanics.chain import characteristic_load_kn
from mooring_core.probability.laws import weibull_moment
from mooring_core.readers.floaters import files_beside, packed
from mooring_core.report.chapters import chapters
from mooring_core.report.html import html_report
from mooring_core.report.simulated import simulated_loads
from mooring_core.sea.blocks import cells_of, year_states
from mooring_core.simulation.campaigns import Plan
from mooring_core.simulation.doubts import Reach
from mooring_core.simulation.headings import headings_of
from mooring_core.simulation.jobs import Outcome
from mooring_core.simulation.queue import CampaignQueue
from mooring_core.simulation.storm import Storm
from mooring_core.simulation.system import system_of
from mooring_core.simulation.workers import Stopped
from mooring_core.simulation.year import Year
from mooring_core.study import links
from mooring_core.study.shares import shares_of
from mooring_core.study.simulated import out_of_date
from mooring_core.tensions.cycles import count_cycles
from tests.layout.models import spread
from tests.simulation.made import QUICK, turbine

STUDY = turbine().with_values(QUICK)


@pytest.fixture(scope="module")
def both():
    return simulation.run_campaigns(STUDY)


def fanned(bearings):
    text = spread([(30 * np.exp(1j * np.radians(90 * round(bearing / 90))), bearing) for bearing in bearings])
    text = text.replace("150 depth", "200 depth").replace(" -150 ", " -200 ").replace(" 640 ", " 690 ")
    return STUDY.with_values(
        {"simulation.model": text, "sea.headings_deg": [], "sea.heading_shares": [], "sea.weibull_scale_m": 1.5}
    )


class Pretended:
    """Runs whose outcomes follow a known law, so that the statistics can be held to it."""

    def __init__(self, outcome, salt=0):
        self.outcome, self.salt = outcome, salt

    def __call__(self, jobs):
        return [
            self.outcome(job, np.random.default_rng([self.salt, job.weather.seed, int(job.weather.heading_deg)]))
            for job in jobs
        ]

    def drop(self, jobs):
        pass


def test_the_storms_interval_covers_a_known_gumbel():
    study = turbine(storm_seeds=10).with_values({"sea.headings_deg": [0], "sea.heading_shares": []})
    storm = Storm(study, system_of(study), [0.0])

    def outcome(job, random):
        top = 500 * job.weather.hs_m + random.gumbel(0, 400)
        return Outcome(
            [0 if 0 in job.lost else top, 0.7 * top * (1 + len(job.lost)), 2000], [], Reach(30, 5, 1, 0.2, 0)
        )

    found = [storm.run(Pretended(outcome, salt)) for salt in range(150)]
    true = 500 * found[0].state.hs_m
    assert found[0].state.name == "highest" and found[0].lost_line_ratios[0] == pytest.approx(1.4)
    assert np.mean([one.intact.worst.most_probable_kn for one in found]) == pytest.approx(true, rel=0.005)
    assert 0.9 < np.mean([one.intact.worst.low_kn < true < one.intact.worst.high_kn for one in found]) < 0.99


def test_the_years_sum_and_its_error_match_a_known_law():
    """One with a turbine's peak, more harm from short waves, and a steep tail."""

    def law(hs_m, tp_s):
        return (hs_m**2 * (1 + 3 * np.exp(-4 * (hs_m - 2.5) ** 2)) + 1e-6 * hs_m**9) * (10 / tp_s) ** 2

    def outcome(job, random):
        cubes = law(job.weather.hs_m, job.weather.tp_s) * (1 + job.weather.heading_deg / 120) * job.refinement**0.1
        cubes *= random.normal(1, 0.15)
        return Outcome([1, 1, 1], [[100, 20 * cubes ** (1 / 3), 1e3 * cubes]] * 21, Reach(30, 5, 1, 0.2, 0))

    studies = [turbine(year_states=12, year_runs=30, seed=100 * turn) for turn in range(100)]
    found = [Year(study, system_of(study), [0.0, 120.0, 240.0]).run(Pretended(outcome)) for study in studies]
    heights, periods, shares = cells_of(studies[0].sea).T
    cubed_kn = 1e3 * shares @ law(heights, periods) * np.dot([0.5, 0.3, 0.2], [1, 2, 3])
    true = cubed_kn * (1000 / (np.pi * 185**2 / 2)) ** 3 * 365.25 * 86400 / 1200 / 6e10
    worst = [one.segments[one.worst] for one in found]
    assert np.mean([one.damage_per_year for one in worst]) == pytest.approx(true, rel=0.015)
    assert 0.88 < np.mean([abs(one.damage_per_year / true - 1) < one.seed_error for one in worst]) < 1
    assert worst[0].mesh_change == pytest.approx(2**0.1 - 1)


def test_further_runs_go_where_the_damage_is():
    study = turbine(year_runs=40).with_values({"sea.scatter": [[2, 8, 70], [3, 20, 10], [5, 10, 19], [8, 12, 1]]})

    def outcome(job, random):
        return Outcome([1, 1, 1], [[100, 50, 900 if job.weather.tp_s == 20 else 10]] * 21, Reach(30, 5, 1, 0.2, 0))

    found = Year(study, system_of(study), [0.0, 120.0, 240.0]).run(Pretended(outcome)).states
    assert found[1].damage_share == pytest.approx(10 / 11) and sum(part.runs for part in found) == 12 + 40
    assert found[1].runs == pytest.approx(3 + 40 * 10 / 11, abs=1.5)


def test_one_states_damage_is_that_of_its_run_counted_by_hand():
    values = {
        "sea.scatter": [[5, 10, 1]],
        "sea.headings_deg": [0],
        "sea.heading_shares": [],
        "simulation.refinement": 1,
    }
    study = STUDY.with_values(values)
    found, (state,) = simulation.run_campaigns(study, storm=False).year, year_states(study)
    weather = {f"simulation.{name}": getattr(state, name) for name in ("hs_m", "tp_s", "wind_m_s", "current_m_s")}
    cubes = []
    for seed in range(10_001, 10_006):
        run = simulation.analyse(study.with_values(weather | {"simulation.seed": seed, "simulation.duration_s": 200}))
        cubes.append(run.lines[0].sum_of_cubed_ranges_kn3)
    ranges, counts = count_cycles(run.tensions_kn[:, 0])
    assert cubes[-1] == pytest.approx(counts @ ranges**3)
    by_hand = np.mean(cubes) * (1000 / (np.pi * 185**2 / 2)) ** 3 * 365.25 * 86400 / 200 / 6e10
    assert (
        0.93 * by_hand < found.segments["A1-top"].damage_per_year < 1.4 * by_hand
    )  # the zone's worst, not the fairlead


def test_the_study_takes_the_loads_the_stress_and_the_shares(both, tmp_path):
    used = both.applied_to(STUDY)
    assert characteristic_load_kn(used) == pytest.approx(both.storm.intact.worst.most_probable_kn, rel=1e-4)
    assert used.loads.intact_kn.law.scale == pytest.approx(both.storm.intact.worst.gumbel_scale_kn, rel=1e-3)
    fatigue = used.fatigue
    cubed = weibull_moment(fatigue.stress_scale_mpa.law.mean, fatigue.stress_shape, 3)
    damages = fatigue.cycles_per_year * cubed / 6e10 * shares_of(used, "stress").ravel() ** 3
    assert damages == pytest.approx([both.year.segments[name].damage_per_year for name in used.segments], rel=0.01)
    assert used.loads.lost_line_ratios[0] == 1 and "so is the station" in both.headline
    save_study(used, tmp_path / "used.toml")
    assert not list(out_of_date(load_study(tmp_path / "used.toml"), "storm", "year"))
    assert links.unpack(links.pack(used)) == used and json.dumps(both.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("values", "storm", "year"),
    [
        ({"chain.diameter_mm": 190}, "chain", "chain"),
        ({"floater.wind_drag_m2": 2000}, "floater", "floater"),
        ({"loads.return_period_years": 50}, "sea", "sea"),
        ({"sea.heading_shares": [1, 1, 1]}, None, "sea"),
        ({"system.line_length_m": 500}, "number or length of lines", "number or length of lines"),
        ({"simulation.depth_m": 201}, "mooring model", "mooring model"),
        (
            {"simulation.hs_m": 3, "simulation.storm_seeds": 9, "chain.grade": "R4", "service.life_years": 20},
            None,
            None,
        ),
    ],
)
def test_pages_say_when_the_loads_are_out_of_date(both, values, storm, year):
    study = both.applied_to(STUDY).with_values(values)
    storm_alone = design.optimise(study.with_values({"consequences.turbine.code_fatigue_factor": 0}))
    results = ((storm, storm_alone), (year, design.optimise(study)), (year, cracks.analyse(study, search=False)))
    for part, result in results:
        stale = [warning for warning in result.warnings if "out of date" in warning]
        assert [f"since the {part} changed" in warning for warning in stale] == [True] * bool(part)


def test_the_report_tells_where_its_loads_came_from(both):
    used = both.applied_to(STUDY).with_values(
        {"service.life_years": 5, "reliability.cases": load_study().reliability.cases}
    )
    written = chapters(used)
    opening, loads = next(written), next(written)
    assert loads.title == "Simulated loads" and loads.headline == both.headline
    assert not [warning for warning in loads.warnings if "edited" in warning]
    assert "storm load has been edited" in simulated_loads(used.with_values({"loads.intact_kn.mode": 4000})).warnings[0]
    page = html_report(used, [opening, loads]).decode()
    assert "so is the station" in page and "embedded: " in page and "LINE TYPES" not in page


def test_a_spread_mooring_keeps_its_station_and_gives_both_ratios():
    study = fanned([centre + fan for centre in (0, 90, 180, 270) for fan in (-8, 0, 8)]).with_values(
        {"sea.headings_deg": [0, 30]}
    )
    result = simulation.run_campaigns(study, year=False)
    (one, two), used = result.storm.lost_line_ratios, result.applied_to(study)
    assert 1.05 < one < two and used.loads.lost_line_ratios == pytest.approx((one, two), rel=1e-3)
    assert (used.system.clusters, used.system.lines_per_cluster) == (4, 3) and result.storm.intact.worst.name[0] == "C"
    assert used.shares.load["A2"] < 0.7 and "No heading pulls along A1" in " ".join(result.warnings)
    assert "No heading pulls along A1" in " ".join(design.optimise(used).warnings)
    assert not list(out_of_date(used, "storm"))


@pytest.mark.long
def test_lines_that_a_study_cannot_name_all_take_the_worst():
    study = fanned([-8, 8, 90, 180, 270])
    assert headings_of(study, system_of(study)) == [180, 270, 0, 90]
    result = simulation.run_campaigns(study)
    used = result.applied_to(study.with_values({"shares.load": {"A1": 0.5}}))
    assert not used.shares.load and not used.shares.stress and "clusters" in " ".join(result.warnings)


@pytest.mark.long
def test_one_core_gives_what_two_do_and_a_stopped_campaign_resumes(both, tmp_path):
    def stop_half_way(share):
        if share > 0.5:
            raise Stopped

    with pytest.raises(Stopped):
        simulation.run_campaigns(STUDY, workers=1, folder=tmp_path, progress=stop_half_way)
    (journal,) = tmp_path.iterdir()
    finished = journal.read_text().count("\n")
    journal.write_text(journal.read_text()[:-9])  # killed as it wrote
    resumed = simulation.run_campaigns(STUDY, workers=1, folder=tmp_path)
    assert 5 < resumed.reused == finished - 1 < both.runs
    assert replace(resumed, reused=0).to_dict() == both.to_dict()
    assert (
        simulation.run_campaigns(STUDY.with_values({"floater.mass_t": 20_000}), year=False, folder=tmp_path).reused == 0
    )


@pytest.mark.long
def test_a_cluster_gives_the_same_though_a_worker_is_killed(both):
    import psutil
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        alive = [psutil.Process(nanny.pid) for nanny in cluster.workers.values()]

        def kill_one(share):
            if share > 0.1 and len(alive) == 2 and all(client.processing().values()):
                alive.pop().kill()

        result = simulation.run_campaigns(STUDY, scheduler=cluster.scheduler_address, progress=kill_one)
    assert len(alive) == 1 and result.to_dict() == both.to_dict()


def test_the_commands_go_from_files_to_a_study(mooring, tmp_path):
    (tmp_path / "lines.dat").write_text(fanned([0, 90, 180, 270]).simulation.model)
    save_study(fanned([0, 180]), base := tmp_path / "base.toml")
    common = ("simulate", base, "--model", tmp_path / "lines.dat")
    code, output, _ = mooring(*common, "--campaign", "storm", "--keep", tmp_path, "-o", tmp_path / "out.toml")
    saved = load_study(tmp_path / "out.toml")
    assert code == 0 and "most probably peaks" in output and saved.simulated.storm
    assert (saved.chain.diameter_mm, saved.system.clusters, list(out_of_date(saved, "storm"))) == (120, 4, [])
    assert "runs were kept from before" in mooring(*common, "--campaign", "storm", "--keep", tmp_path)[1]
    floating = json.loads(
        mooring(*common, "--set", "simulation.duration_s=200", "--series", tmp_path / "run.csv", "--skip", 0, "--json")[
            1
        ]
    )
    again = json.loads(mooring(*common, "--motions", tmp_path / "run.csv", "--json")[1])
    assert again["lines"][2]["std_kn"] == pytest.approx(floating["lines"][2]["std_kn"], rel=0.02)
    counted = json.loads(mooring("tensions", tmp_path / "run.csv", "--json")[1])
    assert max(channel["max_kn"] for channel in counted["channels"].values()) == pytest.approx(
        floating["lines"][2]["max_kn"]
    )
    assert mooring(*common, "--campaign", "year", "--skip", 5)[0] == 2


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (
            {"simulation.year_states": 300, "sea.headings_deg": list(range(0, 360, 15)), "sea.heading_shares": []},
            "the limit is 5,000",
        ),
        (
            {"simulation.refinement": 4, "simulation.year_runs": 2000, "simulation.year_duration_s": 10_000},
            "times the limit",
        ),
        ({"sea.heading_shares": [1, 1]}, "there are 2, but sea.headings_deg has 3"),
        ({"sea.weibull_shape": 0.5}, "the 100-year Hs would be"),
    ],
)
def test_too_much_is_refused_before_any_run(values, message):
    with pytest.raises(StudyError, match=message):
        Plan(STUDY.with_values(values))


def test_files_that_stop_short_of_the_years_waves_get_a_warning():
    rows = (DATA / "floaters/volturnus-s.3").read_text().splitlines()
    files = files_beside(DATA / "floaters/volturnus-s.1")
    files[str(DATA / "floaters/volturnus-s.3")] = "\n".join(row for row in rows if float(row.split()[0]) > 7).encode()
    study = STUDY.with_values({"floater.coefficients": packed(files)})
    assert "outside the periods" in " ".join(simulation.run_campaigns(study, storm=False).warnings)


def test_a_floater_that_capsizes_in_the_storm_ends_the_campaign_with_one_message():
    with pytest.raises(StudyError, match=r"In Hs .* towards .*: The floater capsizes"):
        simulation.run_campaigns(STUDY.with_values({"floater.wind_drag_m2": 2e4}), year=False)


def test_campaigns_take_turns_and_can_be_stopped():
    queue, long, short = CampaignQueue(), Plan(turbine()), Plan(STUDY, year=False)
    first, gone, dropped, last = (
        queue.submit(long),
        queue.submit(long, lambda: False),
        queue.submit(long),
        queue.submit(short),
    )
    queue.stop(dropped)
    assert dropped.over.wait(30) and queue.ahead_of(last) == [first, gone]
    while not first.started:
        time.sleep(0.01)
    assert last.started is None and last.seconds_left < first.seconds_left
    queue.stop(first)
    assert last.over.wait(120) and last.result.storm and first.result is gone.started is None
    with pytest.raises(StudyError, match="would hold the server"):
        queue.submit(Plan(turbine(storm_seeds=200, refinement=3)))
