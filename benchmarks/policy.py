"""One line, its grid error, and twelve coupled lines."""

from collections.abc import Iterator

from benchmarks.timing import Row, duration, peak_megabytes, seconds
from mooring_core import load_study, policy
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


def measure() -> Iterator[Row]:
    study = load_study("north-sea-semi")
    problem = policy_problem(study)
    yield "One line's optimal policy", duration(seconds(lambda: Solver(problem).solve())), ""
    yield "One line, all five policies", duration(seconds(lambda: policy.analyse(study), 3)), "1 s"
    example = load_study("north-sea-platform")
    every = seconds(lambda: policy.analyse(example, fleet=False), 3)
    yield "The same for `north-sea-platform`, with every cause and the target", duration(every), "1 s"
    ours, finer = (
        Solver(problem, r).solve().new_line[0] for r in (FINE, Resolution(2 * FINE.rungs, FINE.score_step / 2))
    )
    yield "Optimal cost against a grid twice as fine", f"{abs(ours / finer - 1):.3%}", "0.5%"
    fleet = study.with_values({f"policy.{key}": value for key, value in _COUPLED.items()})
    yield "12 coupled lines", duration(seconds(lambda: policy.analyse(fleet), 1)), "10 s"
    yield "Memory that they take at the peak", f"{peak_megabytes(lambda: policy.analyse(fleet)):.0f} MB", "500 MB"
