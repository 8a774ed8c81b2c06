"""The search over grades and diameters, by branch and bound.

Under a target the cost jumps wherever a replacement is spared, so a local search would miss chains and whole grades.
But production rises with the diameter and failures grow rarer. So no chain between two diameters costs less than
producing the thinner and running the thicker, and only stretches that could still win are halved.
Where the loads grow faster than the chain, production is the only bound.
"""

import heapq
import math

from mooring_core.checks.spans import Span
from mooring_core.policy.beliefs import BLIND, COARSE, FINE, Resolution
from mooring_core.study.sections.mooring import DIAMETER_LIMITS_MM, GRADE_NAMES
from mooring_core.whole_life.designs import Designs, LifeDesign

TOLERANCE = 0.002  # no stretch is left that could be cheaper by more than this share
# Ratios of diameters: where any search stops, and below which a cost without a target has no second minimum.
_NARROWEST, _SMOOTH = 1.0002, 1.06
_RETRIES = (1, 1.003, 1.01)  # a chain that only just holds the target on the coarse grid can need more on the fine one


class _Search:
    """For one goal, on one grid of beliefs."""

    def __init__(
        self,
        designs: Designs,
        to_code: bool,
        to_target: bool,
        resolution: Resolution,
        span_mm: Span | None = None,
    ) -> None:
        self._designs, self._to_target, self._resolution = designs, to_target, resolution
        self._span_mm = span_mm or designs.study.design.diameter_range_mm
        self._allowed = (
            designs.allowed(self._span_mm) if to_code else {str(grade): [self._span_mm] for grade in GRADE_NAMES}
        )
        self._best: dict[str, tuple[float, float]] = {}  # by grade: cost and diameter
        self._lowest = math.inf
        # Policies that inspect are dear to solve, so more is left to the polishing.
        self._tolerance = TOLERANCE if resolution == BLIND else 5 * TOLERANCE

    def _part(self, grade: str, thin: float, thick: float) -> Span | None:
        """The thinnest and the thickest chain of a stretch that may be built."""
        parts = [
            (max(low, thin), min(high, thick)) for low, high in self._allowed[grade] if low <= thick and thin <= high
        ]
        return (parts[0][0], parts[-1][1]) if parts else None

    def thickest(self, grade: str, thin: float, thick: float) -> float:
        return (self._part(grade, thin, thick) or (thin, thin))[1]

    def attempt(self, grade: str, size: float) -> float:
        cost = self._designs.cost(grade, size, self._to_target, self._resolution)
        self._best[grade] = min(self._best.get(grade, (math.inf, size)), (cost, size))
        self._lowest = min(self._lowest, cost)
        return cost

    def _bound(self, grade: str, thin: float, thick: float) -> float:
        """No chain of the stretch costs less. The quicker bounds come first, and are kept if they rule it out."""
        designs, part = self._designs, self._part(grade, thin, thick)
        if part is None:
            return math.inf
        thin, thick = part
        # Renewing the thinner chain can cost less, but by no more than its price does.
        bound, discount = designs.production(grade, thin), (thin / thick) ** 2 if designs.prices_follow else 1
        for cost_of in (self.attempt,) if self._resolution == BLIND else (designs.least_cost, self.attempt):
            if bound < self._lowest:
                running = cost_of(grade, thick) - designs.production(grade, thick)
                bound = designs.production(grade, thin) + running * discount
        return (
            bound
            if thick <= thin * _SMOOTH or designs.thicker_is_safer(thin, thick)
            else designs.production(grade, thin)
        )

    def _branch(self) -> None:
        """Every goal halves the same range, so that they share their solutions."""
        low, high = self._span_mm
        stretches = sorted((self._bound(grade, low, high), grade, low, high) for grade in self._allowed)
        while stretches and stretches[0][0] < self._lowest * (1 - self._tolerance):
            _, grade, thin, thick = heapq.heappop(stretches)
            if thick <= thin * (_NARROWEST if self._to_target else _SMOOTH):
                continue
            for ends in ((middle := math.sqrt(thin * thick), thick), (thin, middle)):
                heapq.heappush(stretches, (self._bound(grade, *ends), grade, *ends))

    def _polish(self) -> None:
        """Halving steps round each grade's best, while a step could still make it win."""
        step = _SMOOTH
        while (step := math.sqrt(step)) > _NARROWEST:
            slack = min(step, 1 + self._tolerance) if self._to_target else step**2
            for grade, (cost, size) in sorted(self._best.items(), key=lambda item: item[1]):
                for nearby in self._part(grade, size / step, size * step) or ():
                    if cost < self._lowest * slack and self._designs.production(grade, nearby) < cost:
                        self.attempt(grade, nearby)

    def best_chain(self) -> tuple[str, float] | None:
        for grade, spans in reversed(self._allowed.items()):  # the code's own limit is often the answer
            for least, _ in spans:
                if self._span_mm[0] < least and self._designs.production(grade, least) < self._lowest:
                    self.attempt(grade, least)
        self._branch()
        self._polish()
        return next(
            ((grade, size) for grade, (cost, size) in self._best.items() if cost == self._lowest < math.inf), None
        )


def cheapest(
    designs: Designs, to_code: bool = False, to_target: bool = False
) -> tuple[LifeDesign | None, LifeDesign | None]:
    """With inspection, on the Policy page's grid; and with replacement by age alone."""
    if (plain := _Search(designs, to_code, to_target, BLIND).best_chain()) is None:
        return None, None
    blind = designs.design(*plain, to_target, BLIND)
    search = _Search(designs, to_code, to_target, COARSE)
    search.attempt(*plain)
    grade, size = search.best_chain() or plain
    promised, found = designs.cost(grade, size, to_target, COARSE), list[LifeDesign]()
    sizes = (search.thickest(grade, size, size * more) for more in _RETRIES)
    for chain in (*((grade, retry) for retry in sizes), plain):
        found += filter(None, [designs.design(*chain, to_target, FINE)])
        if found and found[-1].expected_cost <= promised * (1 + TOLERANCE / 2):
            break
    return min(filter(None, [*found, blind]), key=lambda design: design.expected_cost), blind


def beyond_the_range(designs: Designs, best: LifeDesign | None) -> LifeDesign | None:
    """A chain outside the diameters searched that meets the code and the target for less.

    A thicker one may spare a replacement, even where the best in range is far from its edge.
    """
    (low, high), (least, most) = designs.study.design.diameter_range_mm, DIAMETER_LIMITS_MM
    to_beat, found = best.expected_cost * (1 - 5 * TOLERANCE) if best else math.inf, []
    for span in [(high, most), *[(least, low)] * bool(best and best.diameter_mm < low * _SMOOTH)]:
        affordable = min(designs.production(grade, span[0]) for grade in GRADE_NAMES) < to_beat
        if affordable and (chain := _Search(designs, True, True, BLIND, span).best_chain()):
            found.append(designs.design(*chain, True, BLIND))
    return min(
        (one for one in found if one and one.expected_cost < to_beat), key=lambda one: one.expected_cost, default=None
    )
