"""The reliability analysis in words and in rows of text."""

from collections.abc import Mapping, Sequence

from scipy.special import ndtr

from mooring_core.reliability.assessment import Assessment
from mooring_core.reliability.rounds import WITHIN, level_of
from mooring_core.reliability.surrogate import Surrogate
from mooring_core.wording import amount, probability

Cases = Mapping[str, Mapping[str, Assessment]]
PROBABILITY_NOTE = (
    "Pf is the probability that a line's tension passes its capacity, in the conditions that the case's variables "
    "describe. It is annual only if they are annual extremes."
)
HIDDEN_NOTE = "Even once Pf has settled, a narrow way of failing, such as a sharp resonance, can hide between the runs."
ASSUMPTIONS = [
    PROBABILITY_NOTE,
    "The variables are independent. Outside the runs the fitted surface is a guess, however well it fits inside.",
    "The index is FORM's, at the nearest design point. Pf is by sampling, round all that were found.",
    "The mirrored histogram takes both sides as normal, and can understate Pf for a skewed tension.",
    f"Pf has settled once kriging knows it within a factor of {WITHIN:g}, the last round has hardly moved it, and runs "
    "lie far out in every direction and spread between.",
    HIDDEN_NOTE,
    "The published platform's stand-in runs come from a simple model fitted to the published tension.",
]


def chance(pf: float | None) -> str:
    return "–" if pf is None else probability(pf)


def index(line: Assessment) -> str:
    return line.status if line.beta is None else f"{line.beta:.2f}"


def certainty(line: Assessment) -> str:
    if line.surrogate is None:
        return "by importance sampling"
    return f"{'settled' if line.settled else 'not settled'} after {len(line.surrogate.simulated)} runs"


def headline(case: str, output: str, line: Assessment, target: float) -> str:
    if line.pf is None:
        return "No failure point was found for any line, so there is no reliability index."
    beta = f"reliability index {line.beta:.2f}" if line.beta is not None else f"no index ({line.status})"
    verdict = "meets" if line.pf <= target else "misses"
    found = f"The weakest is {output} in {case}: {beta} and Pf {chance(line.pf)}"
    return f"{found}, which {verdict} the target of {chance(target)}."


def fit_note(fit: Surrogate) -> str:
    if fit.loo_error is None:
        return "No run is left to check the fit."
    blind = " It cannot see errors between the values run." if fit.unchecked else ""
    return f"Leave-one-out error: {amount(round(100 * fit.loo_error, 4), 2)}% of the variance.{blind}"


def result_rows(cases: Cases, unsettled: Sequence[str] = ()) -> list[dict[str, str]]:
    level = level_of((line.pf or 0 for lines in cases.values() for line in lines.values()), 0)

    def state(case: str, line: Assessment) -> str:
        is_low = case not in unsettled and line.pf_range and line.pf_range[1] < level
        return "–" if not line.surrogate else "yes" if line.settled else "not needed" if is_low else "no"

    return [
        {
            "Case": case,
            "Line": output,
            "Mean (kN)": amount(line.mean_kn),
            "Index": index(line),
            "Pf, sampled": chance(line.pf)
            + (
                f" ± {line.pf_error / line.pf:.1%}"
                if line.pf and line.pf_error and line.pf >= 1e-12 and line.pf_error >= 5e-4 * line.pf
                else ""
            ),
            "FORM": chance(None if line.beta is None else float(ndtr(-line.beta))),
            "SORM": chance(line.pf_sorm),
            "Mirrored": chance(line.pf_mirrored),
            "Design point": "–"
            if not (line.converged and line.surrogate)
            else "outside the runs"
            if line.extrapolated
            else "inside",
            "Settled": state(case, line),
        }
        for case, lines in cases.items()
        for output, line in lines.items()
    ]


def design_point_rows(line: Assessment) -> list[dict[str, str]]:
    surrogate = line.surrogate
    runs = dict(zip(surrogate.variables, surrogate.points, strict=True)) if surrogate else {}
    return [
        {
            "Variable": name,
            "Design point": amount(value, 4),
            "Runs": f"{amount(runs[name].min())} to {amount(runs[name].max())}" if name in runs else "–",
            "Importance": f"{line.importance[name]:.0%}",
        }
        for name, value in line.design_point.items()
    ]
