"""One segment as its line needs it: the price of its options, and its tables of diameters."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from mooring_core.arrays import Bools, Floats, Ints
from mooring_core.integrity.planning.chain import PresentChain
from mooring_core.integrity.planning.options import Method, Options, diameter_classes
from mooring_core.integrity.planning.prices import inspection_prices
from mooring_core.integrity.planning.pricing import Priced
from mooring_core.integrity.planning.renewal import Renewal
from mooring_core.integrity.posterior import NEW

Allowed = Mapping[Method, Bools]  # the years in which a segment may be inspected


class Segment:
    def __init__(self, chain: PresentChain, families: Sequence[Options], renewal: Renewal, edges: Ints) -> None:
        """The first family is the one without inspection. Tables of diameters keep only some `edges`."""
        self.posterior = posterior = chain.posterior
        self._chain, self._edges, self.renewal, self.urgency = chain, edges, renewal, float(chain.hazard[0])
        self.prices = dict[Method | None, float]([(None, 0), *inspection_prices(posterior.study).items()])
        payments = [self.prices[one.method] * posterior.discounts[:-1] for one in families]
        self.priced = Priced(families, renewal, payments)
        self.steps = posterior.overload.steps(chain.segment // posterior.zones)[1][edges]
        self.present_below = self._in_line(chain.below)
        self.new_below = (
            self._in_line(posterior.below(chain.segment, NEW)) * renewal.new.intact[:-1, None]
        )  # and it has lasted
        self._classes: dict[int, Floats] = {}

    def _in_line(self, below: Floats) -> Floats:
        return self.posterior.overload.in_line(self._chain.segment, below, self._edges)

    def _spread(self, weights: Floats) -> Floats:
        points, _, apart = self._chain.diameters
        return self.posterior.overload.spread(points[1:], weights, apart / 2)

    @cached_property
    def _unread_below(self) -> Floats:
        return self._spread(self._chain.diameters[1])

    def measured_below(self, option: int, stops: Sequence[int]) -> Floats:
        """P(the present chain serves and its diameter is below each edge), if that is read and then acted on."""
        chain, (options, place) = self._chain, self.priced.origin(option)
        if option not in self._classes:
            self._classes[option] = diameter_classes(chain, int(self.priced.starts[option]), options.edges_mm[place])
        weights = (np.arange(self.posterior.years)[:, None] < np.array(stops)) @ self._classes[option]
        share = (self._spread(weights) + 1e-14 * weights.sum(axis=1, keepdims=True)) / (self._unread_below + 1e-14)
        return self._in_line(chain.intact[:-1, None] * share * chain.below)
