"""The cheapest policy found that keeps a line's annual Pf under a target.

A line must go when its Pf, given all that is known, passes a limit. With the limit at the target, that holds the
target. Where readings single out a few bad lines, a looser limit can still hold it over all lines, and costs less.
"""

from functools import cached_property

from mooring_core.policy.beliefs import COARSE
from mooring_core.policy.induction import Solver
from mooring_core.policy.problem import Course
from mooring_core.policy.rules import INSPECT, first_step

_LOOSER = (2, 5, 20, 1e12)  # times the target; the last is no limit


class Solved:
    """The best policy under a limit. The rest waits until it is asked for."""

    def __init__(self, solver: Solver, limit: float = 1.0) -> None:
        self.solver, self.limit, self.policy = solver, min(limit, 1.0), solver.solve(limit=min(limit, 1.0))
        self.cost = float(self.policy.new_line[0])

    @property
    def inspects(self) -> bool:
        return len(self.solver.ladder.shares) > 1 and first_step(self.policy)[0] == INSPECT

    @cached_property
    def course(self) -> Course:
        return self.solver.course(self.policy)

    def holds(self, target: float) -> bool:
        return self.limit <= target or bool(self.course.annual_pf.max() <= target)


def _loosest(solver: Solver, target: float) -> Solved:
    best = Solved(solver, target)
    for factor in _LOOSER if best.inspects else ():
        if not (looser := Solved(solver, factor * target)).holds(target):
            break
        best = looser
    return best


def under_target(solver: Solver, target: float) -> Solved | None:
    """None if even a new line is over the target."""
    if solver.new_line_pf > target:
        return None
    if len(solver.ladder.shares) <= COARSE.rungs:
        return _loosest(solver, target)
    # This spares the fine grid the limits that fail.
    loosest = _loosest(Solver(solver.problem, COARSE, solver.tick), target).limit
    limits = (limit for factor in reversed(_LOOSER) if target < (limit := min(factor * target, 1)) <= loosest)
    return next((found for limit in limits if (found := Solved(solver, limit)).holds(target)), None) or Solved(
        solver, target
    )
