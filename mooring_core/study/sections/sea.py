"""The site's waves, wind and current."""

from typing import Any, Self

from pydantic import ValidationInfo, field_validator, model_validator

from mooring_core.study.errors import KeyProblem
from mooring_core.study.frozen import Number
from mooring_core.study.inputs import Section, entry, rows_of, several

MAX_CELLS, MAX_HS_M, MAX_TP_S = 2000, 30, 40


class Sea(Section):
    source: str = entry(
        "The northern North Sea, as WAFO gives it",
        "Source of the sea",
        "",
        "Where the sea's data come from. It is shown with them.",
        most=300,
    )
    weibull_scale_m: Number = entry(
        2.82, "Weibull scale of Hs", "m", "Scale of the long-term law of the significant wave height Hs.", 1e-4, 20
    )
    weibull_shape: Number = entry(
        1.547, "Weibull shape of Hs", "", "Shape of the law of Hs. A lower one gives a longer tail.", 0.1, 20
    )
    weibull_location_m: Number = entry(
        0, "Weibull location of Hs", "m", "The wave height at which the Weibull law starts.", -20, 20
    )
    weibull_exponent: Number = entry(
        1, "Weibull exponent", "", "The Weibull law's probabilities are raised to this power.", 1e-3, 1e6
    )
    lognormal_below_m: Number = entry(3.27, "Lognormal below", "m", "Lower seas are lognormal; 0 for none.", 0, 20)
    log_mean: Number = entry(0.836, "Mean of ln Hs", "", "Places the lognormal law of the lower seas.", -3, 3)
    log_variance: Number = entry(
        0.376, "Variance of ln Hs", "", "The spread of the lower seas' lognormal law.", 0.01, 4
    )
    period_log_mean: tuple[Number, ...] = entry(
        (1.59, 0, 1, 0.42, 2), "Mean of ln Tp", "", "a to e in a + b Hs^c + d ln(Hs + e), with Tp in s.", -100, 100
    )
    period_log_variance: tuple[Number, ...] = entry(
        (0.005, 0.09, 0.13, 1.34), "Variance of ln Tp", "", "a to d in a + b exp(-c Hs^d).", 0, 100
    )
    state_hours: Number = entry(3, "Length of a sea state", "h", "The time for which each Hs stands.", 0.1, 24)
    peak_factor: Number = entry(3.3, "Peak factor", "", "JONSWAP's gamma; 1 is a fully developed sea.", 1, 7)
    scatter: tuple[tuple[Number, ...], ...] = entry(
        (),
        "Scatter table",
        "m, s, share",
        "Rows of Hs, Tp and their share of the year. Without any, the year comes from the laws above.",
        0,
        1e9,
        most=MAX_CELLS,
    )
    storm_wind_m_s: Number = entry(33, "Wind in the storm", "m/s", "An hour's mean at 10 m. It falls with Hs.", 0, 80)
    storm_current_m_s: Number = entry(0.8, "Current in the storm", "m/s", "At the surface. It falls with Hs.", 0, 5)
    headings_deg: tuple[Number, ...] = entry(
        (),
        "Headings",
        "°",
        "Where the weather goes, from x towards y. Without any, straight away from each cluster's anchors.",
        -360,
        360,
        most=24,
    )
    heading_shares: tuple[Number, ...] = entry(
        (),
        "Shares of the headings",
        "",
        "Each heading's share of the year. Without any, each segment has its worst heading all year.",
        0,
        1e9,
        most=24,
    )

    @field_validator("period_log_mean", "period_log_variance", mode="before")
    @classmethod
    def _whole_formula(cls, value: Any, info: ValidationInfo) -> Any:
        return several(value, 5 if info.field_name == "period_log_mean" else 4)

    @field_validator("scatter")
    @classmethod
    def _sea_states(cls, rows: tuple[tuple[float, ...], ...]) -> Any:
        for number, (height, period, _) in enumerate(rows_of(rows, 3), 1):
            if not (0 < height <= MAX_HS_M and 0.3 <= period <= MAX_TP_S):
                raise ValueError(f"row {number}: Hs of {height:g} m with Tp of {period:g} s is no sea state.")
        if rows and not any(share for *_, share in rows):
            raise ValueError("all its shares are 0.")
        return rows

    @model_validator(mode="after")
    def _some_share(self) -> Self:
        if self.heading_shares and not any(self.heading_shares):
            raise KeyProblem("heading_shares", "they are all 0.")
        return self
