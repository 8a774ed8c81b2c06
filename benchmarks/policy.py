"""One line, after a slider, its grid error, and coupled lines up to the limits."""

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.timing import Row, duration, peak_megabytes, seconds
from mooring_core import Study, analyses, load_study, policy
from mooring_core.policy.beliefs import FINE, Resolution
from mooring_core.policy.induction import Solver
from mooring_core.policy.problem import policy_problem

_COUPLED = {
    "lines": 12,
    "batch_correlation": 0.5,
    "weather_correlation": 0.8,
    "mobilisation_cost": 1,
    "inspect_after_failure": True,
}
_LARGEST = {
    "service.life_years": 60,
    "service.corrosion_mm_per_year.log_sd": 1,
    "chain.diameter_mm": 150,
    "policy": _COUPLED
    | {"lines": 48, "readings": [{"year": k / 50, "diameter_mm": 150 - k / 125} for k in range(1, 501)]},
}


def after_slider(example: str, work: Callable[[Study], object]) -> str:
    """The cache is kept, and the corrosion rate is new each time, which leaves the least in it."""
    study, key = load_study(example), "service.corrosion_mm_per_year"
    moved = [study.with_values({key: study.service.corrosion_mm_per_year.scaled(1 + k / 100)}) for k in range(8)]
    return duration(seconds(lambda: work(moved.pop()), len(moved) - 1, cold=False))


def measure() -> Iterator[Row]:
    study = load_study("north-sea-semi")
    problem = policy_problem(study)
    yield "One line's optimal policy", duration(seconds(lambda: Solver(problem).solve())), ""
    yield "One line, all five policies", duration(seconds(lambda: policy.analyse(study), 3)), "1 s"
    example = load_study("north-sea-platform")
    every = seconds(lambda: policy.analyse(example, fleet=False), 3)
    yield "The same for `north-sea-platform`, with every cause and the target", duration(every), "1 s"
    for name in ("north-sea-platform", "floating-wind"):
        yield f"`{name}`, after the corrosion slider", after_slider(name, partial(analyses.answer, "policy")), ""
    ours, finer = (
        Solver(problem, r).solve().new_line[0] for r in (FINE, Resolution(2 * FINE.rungs, FINE.score_step / 2))
    )
    yield "Optimal cost against a grid twice as fine", f"{abs(ours / finer - 1):.3%}", "0.5%"
    fleet = study.with_values({f"policy.{key}": value for key, value in _COUPLED.items()})
    yield "12 coupled lines", duration(seconds(lambda: policy.analyse(fleet), 1)), "10 s"
    yield "Memory that they take at the peak", f"{peak_megabytes(lambda: policy.analyse(fleet)):.0f} MB", "500 MB"
    largest = partial(policy.analyse, Study().with_values(_LARGEST))
    yield "60 years, 48 coupled lines, 500 readings and a corrosion log-sd of 1", duration(seconds(largest, 1)), "20 s"
