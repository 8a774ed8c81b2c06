"""Simulation runs, and the capacity that their tensions are set against."""

import math
from typing import Any, Literal, Self

from pydantic import field_serializer, field_validator, model_validator

from mooring_core.probability.laws import Fixed
from mooring_core.study.distributions import Distribution
from mooring_core.study.errors import KeyProblem, shown, suggestion
from mooring_core.study.frozen import Count, Number
from mooring_core.study.inputs import AUTO, Section, entry
from mooring_core.study.sections.mooring import DIAMETER_LIMITS_MM, GradeName

MAX_VARIABLES, MAX_LINES, MAX_CASES, MAX_RUNS, MAX_VALUES = 8, 48, 36, 7000, 300_000
MAX_KRIGING_RUNS = 500
_EXAMPLE_VARIABLES = {
    "wave_height_m": {"dist": "gumbel", "mean": 14, "cov": 0.1},
    "wind_m_s": {"dist": "normal", "mean": 32, "cov": 0.1},
}


def _example_case(heading: float) -> dict[str, Any]:
    """Made up, so that a new study has something to show."""
    exposures = [0.55 + 0.45 * math.cos(math.radians(heading - bearing)) for bearing in (0, 120, 240)]
    runs = [
        [
            wave,
            wind,
            *(round(1000 + share * (9 * wave**2 + wind**2 * wave**0.5 / 5 + 0.1 * wave**3)) for share in exposures),
        ]
        for wave in (9, 18, 27)
        for wind in (22, 32, 42)
    ]
    return {
        "columns": [*_EXAMPLE_VARIABLES, "line_1", "line_2", "line_3"],
        "runs": runs,
        "variables": _EXAMPLE_VARIABLES,
    }


def _check_variables(variables: dict[str, Distribution]) -> None:
    for name, written in variables.items():
        if written.law.sd == 0:
            raise KeyProblem(f"variables.{name}", "has no scatter. Give it some, or leave it out.")
        if not 0 < len(name.strip()) <= 60:
            raise KeyProblem("variables", f"a name has 1 to 60 characters, unlike {shown(name)}.")


class Capacity(Section):
    """Exactly one of `chain_diameter`, `chain_grade` and `rope_mbs_kn`."""

    chain_diameter: str | None = entry(
        None, "Diameter variable", "", "The breaking strength of the study's grade at this variable, in mm.", most=60
    )
    chain_grade: GradeName | Literal["own"] | None = entry(
        None, "Chain grade", "", "That grade's breaking strength, or the study's `own`, times the strength ratio."
    )
    diameter_mm: Number | None = entry(
        None,
        "Diameter",
        "mm",
        "The diameter for `chain_grade`. Without it, the study's less its corrosion allowance.",
        *DIAMETER_LIMITS_MM,
    )
    rope_mbs_kn: Number | None = entry(
        None,
        "Rope's minimum breaking strength",
        "kN",
        "For a rope in place of a chain, as its maker states it.",
        1,
        1e6,
    )
    cov: Number = entry(0.1, "Rope's strength scatter", "", "Coefficient of variation of the rope's strength.", 0, 0.1)

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if sum(value is not None for value in (self.chain_diameter, self.chain_grade, self.rope_mbs_kn)) != 1:
            raise ValueError("needs a distribution, or one of chain_diameter, chain_grade and rope_mbs_kn.")
        return self


class Case(Section):
    tension_kn: Distribution | None = entry(None, "Tension", "kN", "A known distribution, in place of runs.", 1e-3, 1e7)
    columns: tuple[str, ...] = entry(
        (), "Columns", "", "The variables, and a tension in kN for each line.", most=MAX_VARIABLES + MAX_LINES
    )
    runs: tuple[tuple[Number, ...], ...] = entry((), "Runs", "", "A row for each simulation.", -1e12, 1e12, MAX_RUNS)
    variables: dict[str, Distribution] = entry(
        {}, "Variable", "", "The independent inputs of the runs, each with its distribution.", most=MAX_VARIABLES
    )

    last_round: Count = entry(
        0, "Last round", "runs", "How many of the runs, from the end, were added last. 0 if none were.", 0, MAX_RUNS
    )
    failed: tuple[tuple[Number, ...], ...] = entry(
        (), "Failed runs", "", "The variables' values in runs that gave no tension.", -1e12, 1e12, MAX_KRIGING_RUNS
    )
    tension_factor: Distribution = entry(
        1, "Tension factor", "", "On the runs' tensions: the scatter between seeds, or doubt about the model.", 0.1, 10
    )

    @property
    def outputs(self) -> list[str]:
        return ["tension"] if self.tension_kn else [name for name in self.columns if name not in self.variables]

    @model_validator(mode="after")
    def _sound(self) -> Self:
        _check_variables(self.variables)
        if self.tension_kn and self.runs:
            raise ValueError("has both tension_kn and runs; keep one.")
        if self.tension_kn and self.tension_factor.law != Fixed(1):
            raise KeyProblem("tension_factor", "is for runs. Widen tension_kn instead.")
        if not (self.tension_kn or self.variables):
            raise ValueError("needs tension_kn, or variables and runs.")
        if any(len(run) != len(self.variables) for run in self.failed):
            raise KeyProblem("failed", f"each run needs a value for each of the {len(self.variables)} variables.")
        if self.runs:
            self._check_runs()
        return self

    def _check_runs(self) -> None:
        for name in self.variables:
            if name not in self.columns:
                raise KeyProblem("columns", f"there is none for the variable {shown(name)}.")
        if len(set(self.columns)) < len(self.columns) or not self.outputs:
            raise KeyProblem("columns", "needs at least one tension beside the variables, and no name twice.")
        for number, run in enumerate(self.runs, 1):
            if len(run) != len(self.columns):
                raise KeyProblem(f"runs (entry {number})", f"has {len(run)} values for {len(self.columns)} columns.")
        for name, values in zip(self.columns, zip(*self.runs, strict=True), strict=True):
            if len(values) > 1 and min(values) == max(values):
                raise KeyProblem(
                    "runs", f"column {shown(name)} is constant at {values[0]:g}, so nothing can be fitted."
                )


class RunPlan(Section):
    method: Literal["box_behnken", "gauss", "latin_hypercube"] = entry(
        "box_behnken", "Plan", "", "Box-Behnken suits the quadratic surface, and Gauss points polynomial chaos."
    )
    variables: dict[str, Distribution] = entry(
        {},
        "Variable",
        "",
        "The inputs of the runs to plan and read, each with its distribution. If empty, those of the first case.",
        most=MAX_VARIABLES,
    )
    reach: Number = entry(1, "Box-Behnken step", "sd", "How far its levels lie from the median.", 0.1, 6)
    runs: Count = entry(30, "Latin hypercube runs", "", "How many runs the plan has for each direction.", 2, MAX_RUNS)
    lines: Count = entry(3, "Tension columns", "", "Empty columns to fill in, one for each line.", 1, MAX_LINES)
    directions_deg: tuple[Number, ...] = entry(
        (), "Directions", "°", "Headings of the weather. Each repeats the runs.", -360, 360, MAX_CASES
    )

    next_runs: Count = entry(6, "Runs in a round", "", "How many are added at a time, for each case.", 1, 50)
    most_runs: Count = entry(
        200, "Most runs", "", "No round is added that would take a case beyond this many runs.", 1, MAX_KRIGING_RUNS
    )

    @model_validator(mode="after")
    def _sound(self) -> Self:
        _check_variables(self.variables)
        return self


class Reliability(Section):
    surrogate: Literal["quadratic", "polynomial_chaos", "kriging"] = entry(
        "quadratic", "Surface", "", "What is fitted to the runs. The first round of further runs switches to kriging."
    )
    degree: Count = entry(3, "Degree", "", "Total degree of the polynomial chaos.", 1, 12)
    q_norm: Number = entry(1, "q-norm", "", "Below 1, it drops high-order interactions.", 0.1, 1)
    target_pf: Number = entry(
        AUTO,
        "Target Pf",
        "",
        "The highest failure probability that is acceptable in any case.",
        1e-15,
        0.5,
        follows="the consequence class's target",
    )
    capacity_kn: Distribution | Capacity = entry(
        {"chain_grade": "own"}, "Capacity", "kN", "A line's strength: a distribution, or the keys below.", 1e-3, 1e7
    )
    plan: RunPlan = RunPlan()
    cases: dict[str, Case] = entry(
        {f"synthetic_from_{heading}": _example_case(heading) for heading in (0, 60, 150)},
        "Cases",
        "",
        "One for each direction or condition. The defaults are synthetic.",
        most=MAX_CASES,
    )

    @field_validator("capacity_kn", mode="plain")
    @classmethod
    def _either_form(cls, data: Any) -> Distribution | Capacity:
        derived = isinstance(data, Capacity) or (isinstance(data, dict) and "dist" not in data)
        return Capacity.model_validate(data) if derived else Distribution.model_validate(data)

    @field_serializer("capacity_kn")
    def _as_given(self, capacity: Distribution | Capacity) -> dict[str, Any]:
        return capacity.model_dump(exclude_none=True)

    @model_validator(mode="after")
    def _sound(self) -> Self:
        if sum(len(case.runs) * len(case.columns) for case in self.cases.values()) > MAX_VALUES:
            raise KeyProblem("cases", f"hold more than the limit of {MAX_VALUES:,} values.")
        if isinstance(self.capacity_kn, Distribution):
            if self.capacity_kn.law.mean <= 0:
                raise KeyProblem("capacity_kn", "its mean must be above 0.")
        elif (variable := self.capacity_kn.chain_diameter) is not None:
            for name, case in self.cases.items():
                if variable not in case.variables:
                    hint = suggestion(variable, case.variables) if case.variables else ""
                    raise KeyProblem("capacity_kn", f"case {shown(name)} has no variable {shown(variable)}. {hint}")
        return self

    def has_room(self, case: str) -> bool:
        """For another round."""
        return len(self.cases[case].runs) + len(self.cases[case].failed) + self.plan.next_runs <= self.plan.most_runs

    @property
    def planned_variables(self) -> dict[str, Distribution]:
        return self.plan.variables or next((case.variables for case in self.cases.values() if case.variables), {})
