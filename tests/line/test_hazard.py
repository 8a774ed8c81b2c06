import numpy as np
import pytest

from mooring_core import Study, design, policy
from mooring_core.line.hazard import Hazards

UNLIKE = Study().with_values(
    {"shares": {"load": {"A": 1.2, "A2": 0.5, "C": 0.7}, "stress": {"B1": 1.3}, "corrosion": {"top": 1.5}}}
)
WORST = Study().with_values(
    {"loads.intact_kn.scale": 8400, "fatigue.stress_scale_mpa.mean": 5.72, "service.corrosion_mm_per_year.median": 0.75}
)


def test_one_line_has_the_worst_of_each_share():
    ours, theirs = Hazards(UNLIKE), Hazards(WORST)
    ages = np.arange(1.0, 31)
    np.testing.assert_allclose(
        ours.of("R4", 120)(ages, ours.rate.mean), theirs.of("R4", 120)(ages, theirs.rate.mean), rtol=1e-6
    )


def test_design_takes_the_worst_line_and_says_so():
    ours, theirs = design.optimise(UNLIKE), design.optimise(WORST)
    assert vars(ours.current) == pytest.approx(vars(theirs.current))
    assert ours.notes == ("Lines differ, so this takes the worst: the load ×1.2 and corrosion ×1.5 of A1-top.",)
    assert not theirs.notes


def test_overload_alone_is_the_thesiss_line_whatever_else_is_on():
    refined = Study().with_values({"design.pretension_share": 0.2, "policy.causes": "overload", "policy.years": 10})
    plain = refined.with_values({"design.pretension_share": 0, "fatigue.stress_scale_mpa.mean": 20})
    assert policy.analyse(refined, fleet=False).costs == policy.analyse(plain, fleet=False).costs
