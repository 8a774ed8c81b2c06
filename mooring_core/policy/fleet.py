"""The search for a good policy for several coupled lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.policy.beliefs import FINE
from mooring_core.policy.induction import Solver, every, ticker
from mooring_core.policy.problem import policy_problem, without_inspection
from mooring_core.policy.simulation import Lives, Tactic
from mooring_core.progress import Progress, unreported
from mooring_core.study import Study

_BATCH_LINE_YEARS = 600_000
_SEARCH_SEEDS, _REPORT_SEEDS = range(2), range(2, 12)


@dataclass(frozen=True)
class Estimate:
    """A mean with its 95% confidence interval."""

    cost: float
    low: float
    high: float

    @classmethod
    def of(cls, costs: Floats) -> "Estimate":
        mean, half = float(costs.mean()), 1.96 * float(costs.std()) / len(costs) ** 0.5
        return cls(mean, mean - half, mean + half)


@dataclass(frozen=True)
class Fleet:
    lines: int
    tactic: str
    best: Estimate
    current_practice: Estimate
    saving: Estimate  # from the same lives, so far more certain than either cost
    lower_bound: float
    lives: int  # simulated; 0 where nothing couples the lines and the costs are exact


def _tactics(study: Study, solver: Solver) -> Iterator[Tactic]:
    """A line among others can be read when its own policy would not, so it needs a decision for any belief."""
    settings, solve = study.policy, partial(solver.solve, everywhere=True)
    pooled, own = settings.batch_correlation > 0, solve()
    sharing = ", sharing readings across the batch" if pooled else ""
    yield Tactic("each line follows the one-line policy", own)
    yield Tactic(f"no planned inspection{sharing}", solve(()), pooled=pooled)
    if pooled:
        yield Tactic(f"each line follows the one-line policy{sharing}", own, pooled=True)
        eager = solve(price=settings.inspection_cost / 4)
        wary = solve(price=2 * settings.inspection_cost + settings.mobilisation_cost / settings.lines)
        yield Tactic(f"a quarter of the lines are inspected first{sharing}", wary, scouting=eager, pooled=True)
    if settings.mobilisation_cost:
        for share in (1, 2 / (settings.lines + 1), 1 / settings.lines):
            policy = solve(price=settings.inspection_cost + share * settings.mobilisation_cost)
            label = f"a line calls a campaign if it can bear {share:.0%} of the mobilisation, and others join"
            yield Tactic(label + sharing, policy, joining=own, pooled=pooled)
        price, years = settings.inspection_cost + settings.mobilisation_cost / settings.lines, settings.years
        best = min(range(2, years), key=lambda k: solver.solve(every(k, years), price=price).new_line[0], default=None)
        if best:
            periodic = solve(every(best, years), price=price)
            yield Tactic(f"all lines are inspected every {best} years{sharing}", periodic, pooled=pooled)


def simulate(study: Study, solver: Solver, tactics: Sequence[Tactic], seeds: range, progress: Progress) -> Floats:
    """Shape (tactic, life)."""
    count = _BATCH_LINE_YEARS // (study.policy.lines * max(study.policy.years, 10))

    def batch(done: int, seed: int) -> list[Floats]:
        lives, shares = Lives(study, solver, count, seed), (done + np.arange(len(tactics)) / len(tactics)) / len(seeds)
        return [lives.costs(one, partial(progress, share)) for one, share in zip(tactics, shares.tolist(), strict=True)]

    return np.concatenate([batch(done, seed) for done, seed in enumerate(seeds)], axis=1)


def manage_fleet(study: Study, progress: Progress = unreported) -> Fleet:
    """The winner is costed on other lives than it was chosen on."""
    settings, tick = study.policy, ticker(lambda share: progress(0.1 * share), study.policy.years + 10)
    solver, schedule = (
        Solver(policy_problem(study), FINE, tick),
        every(settings.practice_interval_years, settings.years),
    )
    practice = Tactic("current practice", solver.solve(schedule, everywhere=True))
    bound = settings.lines * without_inspection(solver.problem, solver.ladder.rates, rate_known=True).cost
    if not (settings.batch_correlation or settings.mobilisation_cost or settings.inspect_after_failure):
        # Shared weather alone changes no line's expected cost.
        ours, theirs = (settings.lines * float(policy.new_line[0]) for policy in (solver.solve(), practice.policy))
        exact = [Estimate(cost, cost, cost) for cost in (ours, theirs, theirs - ours)]
        return Fleet(settings.lines, "each line follows the one-line policy", exact[0], exact[1], exact[2], bound, 0)
    tactics = [practice, *_tactics(study, solver)]
    trials = simulate(study, solver, tactics, _SEARCH_SEEDS, lambda share: progress(0.1 + 0.45 * share))
    best = tactics[int(trials.mean(axis=1).argmin())]
    chosen, usual = simulate(
        study, solver, [best, practice], _REPORT_SEEDS, lambda share: progress(0.55 + 0.45 * share)
    )
    estimates = Estimate.of(chosen), Estimate.of(usual), Estimate.of(usual - chosen)
    return Fleet(settings.lines, best.label, *estimates, bound, len(chosen))
