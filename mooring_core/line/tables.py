"""What the design networks need to know about one line, at either resolution."""

from typing import Literal, Protocol

from mooring_core.arrays import Floats
from mooring_core.probability.laws import Law
from mooring_core.probability.quadrature import States

Cause = Literal["life", "rate"]


class LineTables(Protocol):
    """Service life and corrosion rate -> corroded diameter -> breaking strength -> resistance, against a load.

    `diameters_mm` has shape (grade, choice), or (1, choice) where the grades share their choices.
    """

    @property
    def rate_law(self) -> Law: ...

    @property
    def life(self) -> States: ...

    @property
    def rate(self) -> States: ...

    @property
    def corroded_mm(self) -> Floats: ...

    @property
    def strength_kn(self) -> Floats: ...

    @property
    def resistance_kn(self) -> Floats: ...

    def load(self, law: Law) -> States:
        """The load's states, the same for every law, and their probabilities."""

    def overload(self, law: Law) -> Floats:
        """P(load > resistance | resistance), shape (resistance,)."""

    def overload_given(self, law: Law) -> tuple[States, Floats]:
        """States for a load that is observed, and P(overload | load, resistance), shape (load, resistance)."""

    def resistance(self, diameters_mm: Floats) -> Floats:
        """P(resistance), shape (grade, choice, resistance), to an absolute 1e-15."""

    def expect(self, functions: Floats, diameters_mm: Floats) -> Floats:
        """Expectations of functions of the resistance: (n, resistance) gives (n, grade, choice)."""

    def expect_many(self, functions: Floats, diameters_mm: Floats) -> Floats:
        """The same, quicker for many functions, to an absolute 1e-15."""

    def expect_given(self, cause: Cause, functions: Floats, diameters_mm: Floats) -> Floats:
        """The same given each state of a cause, (n, state, grade, choice), to an absolute 1e-15."""

    def corroded_table(self, diameters_mm: Floats) -> Floats:
        """Shape (*diameters_mm.shape, life, rate, corroded)."""

    def strength_table(self) -> Floats:
        """Shape (grade, corroded, strength)."""

    def resistance_table(self) -> Floats:
        """Shape (strength, resistance)."""

    def lumped_resistance_table(self) -> Floats:
        """Straight from the corroded diameter, shape (grade, corroded, resistance)."""

    def overload_table(self) -> Floats:
        """P(failure | resistance, load), shape (resistance, load)."""
