"""Each quick method against the plain way to the same number."""

import pickle
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mooring_core import analyses, integrity, load_study
from mooring_core.integrity import piece_tables
from mooring_core.integrity.analysis import assess, influences_of
from mooring_core.integrity.history import line_history
from mooring_core.integrity.lives import STEPS_PER_WIDTH
from mooring_core.integrity.margin import margin_of
from mooring_core.integrity.memo import Memo
from mooring_core.integrity.network import network_of
from mooring_core.integrity.planning import looking
from mooring_core.integrity.planning.chain import CELLS, PresentChain
from mooring_core.integrity.planning.courses import menus_of
from mooring_core.integrity.planning.lines import best_mix, edges_that_matter
from mooring_core.integrity.planning.options import by_cracks, calendars, options_of
from mooring_core.integrity.planning.prices import inspection_prices
from mooring_core.integrity.planning.renewal import NewChain, by_age, renewals_of
from mooring_core.integrity.planning.segments import Segment
from mooring_core.integrity.planning.stances import Goal, Stances
from mooring_core.integrity.posterior import Posterior
from mooring_core.probability.cache import table_cache
from tests.integrity.test_state import SMALL, row, state

YEARS, GOALS = 12, (Goal(7, True), Goal(12, True))
LOG = [row(9, diameter_mm=105, pit_mm=3), row(11, crack_mm=0.4), row(7, "A1-bottom", event="replaced")]
WORN = SMALL | {"service.log": LOG, "fatigue.stress_scale_mpa.mean": 4, "consequences.class3.target_annual_pf": 2e-3}
INSPECTED = WORN | {"fatigue.stress_scale_mpa.mean": 6, "loads.intact_kn.mode": 5000, "cracks.inspection_cost": 0.15}


def first_line(values):
    posterior = Posterior(load_study(values=values), YEARS)
    chains, edges = [PresentChain(posterior, one) for one in range(posterior.zones)], edges_that_matter(posterior, 0)
    renewals = renewals_of([NewChain(posterior, chain.segment) for chain in chains], Stances(posterior, GOALS))
    prices = inspection_prices(posterior.study)
    pairs = zip(chains, renewals, strict=True)
    return posterior, edges, [Segment(chain, options_of(chain, prices, True), own, edges) for chain, own in pairs]


@pytest.fixture(scope="module")
def segment():
    return first_line(WORN)[2][0]


def looked(found, weights, fails_in):
    years = found.shape[1]
    starts, intervals, _ = calendars(years)
    sums = np.zeros((4, len(intervals), len(found), len(starts), years + 1))
    for points, seen in looking.blocks(fails_in, years):
        looking.add_block(sums, found[:, :seen, points], weights[points], fails_in[points], starts, intervals)
    return sums


@pytest.mark.parametrize("block", [30, 10_000])
def test_all_calendars_at_once_agree_with_following_each(block, monkeypatch):
    monkeypatch.setattr(looking, "_BLOCK", block)
    monkeypatch.setattr(looking, "_FEWEST_POINTS", 1)
    random, fails_in = np.random.default_rng(0), np.arange(YEARS + 1).repeat(3)
    found, weights = -np.sort(-random.random((3, YEARS, len(fails_in))), axis=0), random.random(len(fails_in))
    sums, looks = looked(found, weights, fails_in), calendars(YEARS)[2]
    for interval, threshold, start in np.ndindex(sums.shape[1:4]):
        replaced, chance, failing, bad = sums[:, interval, threshold, start]
        kept, worst, years = weights, weights, np.flatnonzero(looks[interval, start])
        for year in years:
            there, deeper = fails_in >= year, found[threshold, year]
            worst = np.where(there, kept * ((found[threshold - 1, year] if threshold else 1) - deeper), worst)
            assert (replaced[year], chance[year]) == pytest.approx(((kept * deeper) @ there, worst @ there))
            kept = kept * (1 - deeper * there)
        assert failing == pytest.approx(np.bincount(fails_in, kept))
        assert bad[years[0] : -1] == pytest.approx(np.bincount(fails_in, worst)[years[0] : -1])


def test_a_late_start_on_young_chain_has_the_hazard_of_its_own_looks():
    """Chain that fails before the start would have been found many times over, which must not swamp the rest."""
    chain = PresentChain(Posterior(load_study(values=SMALL | {"service.now_years": 1}), 40), 0)
    options, (depths, weights, fails_in), starts = by_cracks(chain), chain.cracks(), calendars(40)[0]
    option = len(starts) - 2  # every year, and any crack has the chain replaced
    found = np.minimum(chain.posterior.fatigue.tables.cracking.found_above(depths, np.zeros(1), CELLS)[0], 1 - 1e-5)
    for year in range(starts[option], 40):
        weights = weights * (1 - found[year])
        hazard = weights[fails_in == year].sum() / weights[fails_in >= year].sum()
        assert options.hazard[option, 0, year] == pytest.approx(hazard + chain.overload[year])


def test_a_crack_that_shows_for_a_century_is_still_counted_once():
    sums = looked(np.ones((3, 120, 121)), np.full(121, 1 / 121), np.arange(121))
    replaced = (sums[0, ..., :-1] * calendars(120)[2][:, None]).sum(axis=-1)
    assert replaced + sums[2].sum(axis=-1) == pytest.approx(1)


def test_later_chains_are_replaced_at_the_best_age(segment):
    renewal, new, stances = segment.renewal, segment.renewal.new, segment.renewal.stances
    for stance, horizon in enumerate(stances.horizons):
        after = np.zeros(YEARS + 1)  # the cost from putting a chain in
        for year in reversed(range(horizon)):
            spent, costs = 0.0, []
            for age in range(horizon - year):
                if age and new.hazard[: age + 1].max() > stances.limits[stance]:
                    break
                now = year + age
                spent += new.failing[age] * (stances.fatigue[stance, now] + after[now + 1])
                spent += new.intact[age] * new.overload[age] * stances.overload[stance, now]
                price = stances.replacing[stance, now + 1] if now + 1 < horizon else 0
                costs.append(spent + new.intact[age + 1] * (price + after[now + 1]))
            after[year] = min(costs)
            assert costs[renewal.stays[stance, year] - 1] == pytest.approx(after[year])
        assert renewal.replacing[stance, :-1] == pytest.approx(stances.replacing[stance] + after[:-1])


def test_later_chains_come_as_often_as_in_drawn_lives():
    study = load_study(values=SMALL | {"fatigue.stress_scale_mpa": 16, "service.now_years": 0})
    new, random, draws = NewChain(Posterior(study, YEARS), 0), np.random.default_rng(1), 50_000
    stays, first = np.minimum(random.integers(3, 10, (1, YEARS)), YEARS - np.arange(YEARS)), np.eye(YEARS)[:1]
    put_in, planned = new.put_in(stays, first, 0 * first)
    since, lives = np.zeros(draws, int), np.zeros(draws, int)
    for year in range(YEARS):
        due, broke = year == since + stays[0, since], year > since + lives
        renewed = due | broke | (year == 0)
        since[renewed], lives[renewed] = year, new.failing.cumsum().searchsorted(random.random(renewed.sum()))
        assert (renewed.mean(), (renewed & ~broke).mean()) == pytest.approx(
            (put_in[0, year], planned[0, year]), abs=0.01
        )
        there = by_age(put_in, stays, YEARS)[0, year] * new.intact[:-1]
        assert np.bincount(year - since, minlength=YEARS) / draws == pytest.approx(there, abs=0.01)
    assert put_in.sum() > planned.sum() + 0.1


def test_an_option_costs_what_its_branches_best_ends_do(segment):
    priced, renewal, stances = segment.priced, segment.renewal, segment.renewal.stances
    assert [one.method for one in priced.families] == [None, "diameter", "pits", "cracks"]
    for stance, option in product(range(len(stances.limits)), range(0, len(priced.starts), 7)):
        (own, place), start, horizon = priced.origin(option), priced.starts[option], stances.horizons[stance]
        if not own.soonest <= start < horizon:
            assert priced.costs[stance, option] == np.inf
            continue
        cost, repeats = 0.0, own.method == "cracks"
        for branch, intact in enumerate(own.intact[place]):
            paid = segment.prices[own.method] * segment.posterior.discounts[:-1] * own.looks[place] * intact[:-1]
            losses = own.fatigue[place, branch] * renewal.fatigue[stance] + paid * repeats
            losses += own.overload[place, branch] * stances.overload[stance]
            losses += own.found[place, branch] * renewal.replacing[stance, :-1]
            holds = own.hazard[place, branch] * (intact[:-1] > 1e-7) <= stances.limits[stance]
            stops = [stop for stop in range(start + repeats, horizon + 1) if holds[:stop].all()]
            ends = (losses[:stop].sum() + intact[stop] * renewal.replacing[stance, stop] for stop in stops)
            cost += min(ends, default=np.inf) + paid.sum() * (not repeats)
        # Only an option that gains on no inspection needs its price.
        ours, plain = priced.costs[stance, [option, 0]]
        assert min(ours, plain if option else np.inf) == pytest.approx(min(cost, plain if option else np.inf))


@settings(max_examples=8)
@given(st.floats(2, 6), st.floats(6000, 8500), st.sampled_from([2e-4, 2e-3]), st.sampled_from(GOALS))
def test_the_bounds_overlook_no_mix(stress, load, target, goal):
    values = {"fatigue.stress_scale_mpa.mean": stress, "consequences.class3.target_annual_pf": target}
    posterior, edges, segments = first_line(
        WORN | values | {"loads.intact_kn": {"dist": "gumbel", "mode": load, "cov": 0.1}}
    )
    some, always = segments[0].renewal.stances.of(goal), dict.fromkeys(segments[0].prices, np.ones(YEARS, bool))
    menus = [menus_of(one, [(some, one.priced.best(some, always))])[0] for one in segments]
    (least, steps), years, costs = posterior.overload.steps(0), goal.years, []
    above = [{one: 1 - menu.courses.below(np.array([one]), years)[0] for one in menu.stances} for menu in menus]
    for rows in product(*above):
        overload = (
            least + (1 - np.prod([own[one] for own, one in zip(above, rows, strict=True)], axis=0)) @ steps[edges]
        )
        chosen = [(menu.courses, one) for menu, one in zip(menus, rows, strict=True)]
        if (overload + sum(own.added[one, :years] for own, one in chosen)).max() <= target:
            risk = posterior.failure_costs[0] * overload @ posterior.discounts[1 : years + 1]
            costs.append(risk + sum(own.costs[one] for own, one in chosen))
    mix = best_mix(posterior, 0, menus, edges, years, target)
    assert (mix.cost if mix else None) == pytest.approx(min(costs, default=None))
    assert not mix or best_mix(posterior, 0, menus, edges, years, target, below=mix.cost) is None


@pytest.mark.parametrize("shift", [0, 60, -60])
def test_the_margins_combs_give_its_table(shift):
    margin = margin_of(load_study(values=SMALL).fatigue)
    offsets = margin.margins[margin.densities.argmax()] + shift + np.random.default_rng(2).uniform(-1, 1, 20)
    places = offsets[:, None] + np.arange(-50, 50) * margin.width / STEPS_PER_WIDTH
    density, exceedance = margin.at(offsets, -50, 100)
    assert density == pytest.approx(np.interp(places, margin.margins, margin.densities, right=0), rel=5e-5, abs=0)
    expected = np.interp(places[:, -1], margin.margins, margin.exceedances, right=0)
    assert exceedance == pytest.approx(expected, rel=5e-5, abs=0)


def test_lines_that_are_alike_get_the_plan_of_lines_that_barely_differ():
    values = INSPECTED | {"system.lines_per_cluster": 4, "inspection.budget": 1.2}
    alike, apart = (
        integrity.analyse(load_study(values=values | {"shares.corrosion": shares}))
        for shares in ({}, {"A3": 1 + 1e-12, "A4": 1 + 2e-12})
    )
    assert alike.advised_plan.campaigns and alike.advised_plan.cost == pytest.approx(apart.advised_plan.cost)
    assert alike.lines["A4"].modelled_pf == pytest.approx(apart.lines["A4"].modelled_pf)


@pytest.mark.parametrize("kept", [(0, 10**9), (0, 0)])
def test_a_plan_does_not_depend_on_what_is_kept_between_turns(kept, monkeypatch):
    study = load_study(values=INSPECTED | {"shares.stress": {"A2": 1.1}, "inspection.budget": 0.7})
    whole = integrity.analyse(study).advised_plan
    for name, size in zip(("_WHOLE", "_CHAINS"), kept, strict=True):
        monkeypatch.setattr(f"mooring_core.integrity.planning.search.{name}", size)
    again = integrity.analyse(study).advised_plan
    assert again.campaigns == whole.campaigns != () and again.cost == pytest.approx(whole.cost)


def test_a_repeated_finding_counts_as_often_as_it_is_logged():
    same, apart = (state([row(11 + gap * n, crack_mm=0.5, pit_mm=2, level=5) for n in range(3)]) for gap in (0, 1e-9))
    assert same.lines["A1"].modelled_pf == pytest.approx(apart.lines["A1"].modelled_pf, rel=1e-5)


def test_a_wrong_reading_is_named_among_hundreds():
    log = [row(12, diameter_mm=104)] * 450
    assert "Row 451 of the log, a diameter of 112 mm" in " ".join(state([*log, row(12, diameter_mm=112)]).warnings)


def test_a_crowd_of_old_pieces_errs_a_little_on_the_safe_side(monkeypatch):
    log = [row(year, line, event="replaced") for line, year in (("A1", 3.3), ("A1", 10.7), ("A2", 9.1))]
    exact = state(log).lines["A2"].modelled_pf
    monkeypatch.setattr(piece_tables, "_CROWD", 0)
    ratios = state(log).lines["A2"].modelled_pf / exact
    assert ((ratios >= 1) & (ratios < 1.02)).all() and ratios.max() > 1


def test_a_memo_keeps_the_newest_within_its_size():
    memo = Memo(len, megabytes=10e-6)
    assert [memo.of(key, lambda key=key: key * 4) for key in "abc"] == ["aaaa", "bbbb", "cccc"]
    assert [memo.known(key) for key in "abc"] == [None, "bbbb", "cccc"]


WORKS = {
    "state": assess,
    "plan": analyses.planned,
    "influences": influences_of,
    "history": lambda study, progress: line_history(study, "A1", progress),
    "network": lambda study, progress: network_of(study, 0, progress),
}


@pytest.mark.parametrize("name", WORKS)
def test_work_can_be_dropped_and_its_result_sent_to_another_process(name):
    study, shares = load_study(values=WORN), []

    def drop(share):
        shares.append(share)
        if len(shares) == 5:
            raise InterruptedError

    table_cache.clear()
    with pytest.raises(InterruptedError):
        WORKS[name](study, drop)
    sent = pickle.dumps(WORKS[name](study, drop))
    assert len(sent) < 50_000 and pickle.loads(sent) and len(shares) > 15 and 0 <= min(shares) <= max(shares) <= 1
