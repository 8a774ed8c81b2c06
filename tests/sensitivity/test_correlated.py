import numpy as np
import pytest

from mooring_core import load_study
from mooring_core.design.choices import diameter_choices_mm, search_tables, storm_loads
from mooring_core.design.progressive import path_functions
from mooring_core.sensitivity.correlated import _KnownLoad


@pytest.mark.parametrize("span", [(80, 180), (30, 60), (250, 300)])
def test_summing_by_bands_gives_the_plain_product(span):
    study = load_study("north-sea-semi", {"design.network": "progressive", "design.diameter_range_mm": span})
    line, loads = search_tables(study), storm_loads(study)
    resistance = np.maximum(line.resistance(diameter_choices_mm(study)[:, ::10]), 0)
    functions = path_functions([line.overload(load) for load in loads], line.overload_given(loads[0])[1])
    plain = np.tensordot(functions, resistance, (-1, -1))
    np.testing.assert_allclose(_KnownLoad(line, loads[0], resistance).expect(loads), plain, rtol=1e-10, atol=1e-200)
